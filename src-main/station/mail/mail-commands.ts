// Carries out the mail's commands, each for the account that is signed in.
import { InputError } from '../../../src-shared/errors.ts';
import { LINK_MODE_FACTS } from '../../../src-shared/link.ts';
import { isAddress } from '../../../src-shared/mail/addresses.ts';
import { airSeconds, isMailMode } from '../../../src-shared/mail/coasts.ts';
import type { MailCommand } from '../../../src-shared/mail/commands.ts';
import { MASTER_ID, type Estimate } from '../../../src-shared/mail/mailbox.ts';
import { weatherQuery, type WeatherRequest } from '../../../src-shared/mail/weather.ts';
import { heavy } from '../../mail/heavy/heavy.ts';
import { parsePeople } from '../../mail/message/parse.ts';
import { postAlert } from '../../mail/on-board/alert.ts';
import { Drafts } from '../../mail/on-board/drafts.ts';
import { Folders } from '../../mail/on-board/folders.ts';
import { isOnBoard, personOf } from '../../mail/on-board/mailroom.ts';
import { winlinkWarning } from '../../mail/winlink/letters.ts';
import type { MailDesk } from './mail-desk.ts';

type Of<Type extends MailCommand['type']> = Extract<MailCommand, { type: Type }>;

async function estimate({ coasts, radio, host, isPractice }: MailDesk, drafts: Drafts, id: number): Promise<Estimate> {
  const letter = await drafts.compose(id, (text) => parsePeople(text).filter(({ address }) => isAddress(address)));
  const { bytes } = await heavy.packLetter(letter);
  const listed = isPractice ? [] : coasts.list();
  const [best] = listed.flatMap((coast) => radio.ranked(coast)).toSorted((a, b) => b.chance - a.chance);
  const { linkMode } = host.settings();
  const mode = best?.channel.mode ?? (isMailMode(linkMode) ? linkMode : 'ofdm');
  const mayGoByWinlink = listed.some(({ protocol }) => protocol !== 'sparks');
  return {
    sizeBytes: bytes.length,
    airSeconds: letter.to.length > 0 && letter.to.every(isOnBoard) ? null : airSeconds(bytes.length, mode),
    modeTitle: LINK_MODE_FACTS[mode].title,
    warning: (mayGoByWinlink && winlinkWarning(await heavy.parseMail(letter.raw))) || null,
  };
}

async function askWeather(
  { room, host, isPractice }: MailDesk,
  accountId: number,
  request: WeatherRequest,
): Promise<void> {
  const raw = await heavy.composeMail({
    from: personOf(room.accounts.get(accountId)),
    to: [{ name: '', address: host.settings().weatherAddress }],
    subject: request.kind === 'grib' ? 'GRIB request' : 'Forecast request',
    text: weatherQuery(request),
    dateMs: host.clock.nowMs(),
  });
  await room.post(accountId, { raw }, { isPractice });
}

async function alert(desk: MailDesk, isTest: boolean): Promise<void> {
  const { room, host, navigator, isPractice } = desk;
  await postAlert(room, host.settings(), { isTest, isPractice, fix: navigator.lastFix, nowMs: host.clock.nowMs() });
  desk.courier.hurry();
}

async function saveAccount({ room, sessions }: MailDesk, change: Of<'mailSaveAccount'>): Promise<void> {
  const { id, session, password } = change;
  if (id !== sessions.idOf(session)) sessions.checkMaster(session);
  await room.accounts.save(change);
  if (id !== undefined && password !== undefined) sessions.signOutOthers(id, session);
  room.changed();
}

/** Those that are the same for everyone, or only the master's. */
function forStation(desk: MailDesk, command: MailCommand): { result: unknown } | null {
  const { room, sessions, coasts, courier, radio } = desk;
  const asMaster = (session: string | undefined, act: () => void): { result: void } => {
    sessions.checkMaster(session);
    act();
    radio.directoryChanged();
    return { result: room.changed() };
  };
  switch (command.type) {
    case 'mailSignIn':
      return { result: sessions.signIn(command.name, command.password).then((session) => ({ session })) };
    case 'mailSignOut':
      return { result: sessions.signOut(command.session) };
    case 'mailWhoAmI':
      return { result: sessions.find(command.session) };
    case 'mailSaveAccount':
      return { result: saveAccount(desk, command) };
    case 'mailDeleteAccount':
      return asMaster(command.session, () => room.accounts.remove(command.id));
    case 'mailCoasts':
      return {
        result: coasts
          .list()
          .map(({ secret, ...coast }) => ({ ...coast, hasSecret: secret !== '', chances: radio.chances(coast) })),
      };
    case 'mailSaveCoast':
      return asMaster(command.session, () => coasts.save(command.coast, command.secret));
    case 'mailDeleteCoast':
      return asMaster(command.session, () => coasts.remove(command.call));
    case 'mailConnect':
      return { result: courier.ask({ isByUser: true, isFetching: true }) };
    case 'mailStop':
      return { result: courier.stop('the operator stopped it') };
    case 'mailAlert':
      return { result: alert(desk, command.isTest) };
    default:
      return null;
  }
}

function forAccount(desk: MailDesk, command: MailCommand, accountId: number): unknown {
  const { room } = desk;
  const [folders, drafts] = [new Folders(room, accountId), new Drafts(room, accountId)];
  switch (command.type) {
    case 'mailAccounts':
      return room.accounts.list().filter(({ id }) => accountId === MASTER_ID || id === accountId);
    case 'mailList':
      return room.mails.page(accountId, command.folder, command.text ?? '', command.limit);
    case 'mailRead':
      return folders.read(command.id);
    case 'mailMark':
      return folders.mark(command.ids, command.isRead);
    case 'mailDelete':
      return folders.remove(command.ids);
    case 'mailRestore':
      return folders.restore(command.ids);
    case 'mailFetch':
      folders.answerOffer(command.id, command.isWanted);
      return command.isWanted ? desk.courier.ask({ isByUser: true }) : undefined;

    case 'mailNewDraft':
      return drafts.begin(command.answering);
    case 'mailReadDraft':
      return drafts.read(command.id);
    case 'mailSaveDraft':
      return drafts.save(command.id, command.fields);
    case 'mailDetach':
      return drafts.detach(command.id, command.attachmentId);
    case 'mailEstimate':
      return estimate(desk, drafts, command.id);
    case 'mailSend':
      return drafts.send(command.id, desk.isPractice);
    case 'mailRecall':
      return drafts.recall(command.id, command.isForced === true);

    case 'mailContacts':
      return room.accounts.contacts(accountId);
    case 'mailSaveContact':
      if (!isAddress(command.address)) throw new InputError(`${JSON.stringify(command.address)} is not a mail address`);
      room.accounts.saveContact(accountId, command);
      return room.changed();
    case 'mailDeleteContact':
      room.accounts.removeContact(accountId, command.address);
      return room.changed();

    case 'mailAskWeather':
      return askWeather(desk, accountId, command.request);
    case 'mailReadGrib':
      return folders.attachment(command.id, command.attachmentId).then(({ content }) => heavy.readGrib(content));
    default:
      throw new Error(`Nothing carries out ${command.type}`);
  }
}

export function carryOutForMail(desk: MailDesk, command: MailCommand): unknown {
  const done = forStation(desk, command);
  return done === null
    ? forAccount(desk, command, desk.sessions.idOf('session' in command ? command.session : ''))
    : done.result;
}
