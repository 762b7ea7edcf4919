// The practice band's mail: a real gateway, in memory, that answers every letter itself in place of the internet.
import type { Duplex } from 'node:stream';
import { IDENTITIES } from '../../../src-shared/link.ts';
import { isMailMode } from '../../../src-shared/mail/coasts.ts';
import { formatBytes } from '../../../src-shared/mail/mailbox.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import { PostOffice } from '../../mail/gateway/post-office.ts';
import { Switchboard } from '../../mail/gateway/switchboard.ts';
import { heavy } from '../../mail/heavy/heavy.ts';
import type { Letter } from '../../mail/message/letter.ts';
import type { ParsedMail } from '../../mail/message/parse.ts';
import { byRadio } from '../../mail/transfer/channel.ts';
import type { Commit } from '../../mail/transfer/party.ts';
import { practiceWeather } from '../../mail/weather/practice.ts';
import { emptyDatabase } from '../../store/database.ts';
import type { KeyedCoast } from '../../store/mail/coasts.ts';

const DOMAIN = 'practice.example';
const OPERATOR = { name: 'Practice Radio', address: 'operator@coast.example' };
/** Known to all, since it guards nothing. */
const KEY = '00'.repeat(32);
export const PRACTICE_SHIP = { selcal: '009990002', name: 'yourship' };
/** On any other dial, the coast station chats. */
const CHANNELS = {
  amateur: { dialHz: 14_108_300, txDialHz: null },
  maritime: { dialHz: 12_601_300, txDialHz: 12_498_300 },
};

export const isPracticeCoast = (coast: KeyedCoast): boolean => 'isPractice' in coast;
export const isPracticeMailDial = ({ service, dialHz }: Settings): boolean => dialHz === CHANNELS[service].dialHz;

export function practiceCoast({ service, linkMode }: Settings): KeyedCoast & { isPractice: true } {
  return {
    isPractice: true,
    call: IDENTITIES.call.practiceCoast,
    selcal: IDENTITIES.selcal.practiceCoast,
    name: OPERATOR.name,
    protocol: 'sparks',
    address: '',
    channels: [{ ...CHANNELS[service], mode: isMailMode(linkMode) ? linkMode : 'ofdm' }],
    secret: KEY,
  };
}

function receipt({ to }: Letter, { attachments }: ParsedMail): string {
  const files = attachments.map(({ name, content }) => `\n  ${name}, ${formatBytes(content.length)}`).join('');
  return [
    `Your mail to ${to.join(', ')} has crossed the simulated radio link, and its hash is right.`,
    ...(files === '' ? [] : [`It came with:${files}`]),
    'A real gateway would now pass it to the internet. This one is only practice, so it goes no further.',
  ].join('\n\n');
}

class PracticeOffice extends PostOffice {
  protected override async passOn(letter: Letter): Promise<Commit> {
    const mail = await heavy.parseMail(letter.raw);
    const body = /^send /im.test(mail.text) ? practiceWeather(mail.text, Date.now()) : { text: receipt(letter, mail) };
    const to = [{ name: mail.from.name, address: letter.from }];
    const raw = await heavy.composeMail({
      from: OPERATOR,
      to,
      subject: `Re: ${mail.subject}`,
      dateMs: Date.now(),
      ...body,
    });
    return this.route({ from: '', to: [letter.from], raw }, await heavy.parseMail(raw));
  }
}

export class CoastMail {
  private office: PracticeOffice | null = null;

  answer(stream: Duplex, settings: Settings): void {
    const office = (this.office ??= new PracticeOffice(emptyDatabase(), DOMAIN));
    const call = ownName(settings) || settings.shipCall;
    for (const ship of office.ships.list()) office.ships.remove(ship.call);
    office.ships.save({ call, name: PRACTICE_SHIP.name, key: KEY, trackTo: null });
    void new Switchboard(office, [], () => {}).answer(stream, byRadio(settings.service));
  }
}
