// How a gateway changes a message's headers on its way. The body is never touched.
import { encodeWord } from 'nodemailer/lib/mime-funcs';
import {
  domainOf,
  formatPerson,
  localPartOf,
  ONBOARD_DOMAIN,
  type Person,
} from '../../../src-shared/mail/addresses.ts';
import type { Ship } from '../../store/mail/ships.ts';
import { withHeaders } from '../internet/headers.ts';
import { newMessageId } from '../message/compose.ts';
import type { Letter } from '../message/letter.ts';
import type { ParsedMail } from '../message/parse.ts';

/** The rest (routing, signatures, spam scores) is often longer than the text, and of no use on board. */
const WORTH_AIR_TIME =
  /^(?:from|sender|to|cc|reply-to|subject|date|message-id|references|in-reply-to|mime-version|content-.*|x-priority|importance|auto-submitted|list-id)$/;
const ACCOUNT = /^[\w-]+(?:\.[\w-]+)*$/;

/** `ship@domain` is the master's, and `ship+account@domain` a crew member's. */
export function publicAddress(ship: Ship, onBoard: string, domain: string): string {
  const account = localPartOf(onBoard).toLowerCase();
  return `${ship.name}${account !== 'master' && ACCOUNT.test(account) ? `+${account}` : ''}@${domain}`;
}

export function splitPublicAddress(address: string): { shipWord: string; onBoard: string } {
  const [shipWord = '', account = ''] = localPartOf(address).toLowerCase().split('+');
  return { shipWord, onBoard: `${ACCOUNT.test(account) ? account : 'master'}@${ONBOARD_DOMAIN}` };
}

const inHeader = ({ name, address }: Person): string =>
  /^[ -~]*$/.test(name) ? formatPerson({ name, address }) : `${encodeWord(name, 'B', 52)} <${address}>`;

/** A ship can send only under its own address. Another that its mail program gave is kept for the replies. */
export function leavingShip(letter: Letter, mail: ParsedMail, ship: Ship, domain: string): Letter {
  const from = publicAddress(ship, letter.from, domain);
  const isOnBoard = ({ address }: Person): boolean => domainOf(address) === ONBOARD_DOMAIN;
  const inPublic = (person: Person): Person =>
    isOnBoard(person) ? { ...person, address: publicAddress(ship, person.address, domain) } : person;
  const headers: Record<string, string | undefined> = {
    From: inHeader({ name: mail.from.name.slice(0, 100), address: from }),
    Sender: undefined,
    Bcc: undefined,
  };
  for (const [name, people] of [
    ['To', mail.to],
    ['Cc', mail.cc],
    ['Reply-To', mail.replyTo],
  ] as const)
    if (people.some(isOnBoard)) headers[name] = people.map(inPublic).map(inHeader).join(', ');
  const isForeign =
    mail.from.address.includes('@') && !isOnBoard(mail.from) && mail.from.address.toLowerCase() !== from;
  if (isForeign && mail.replyTo.length === 0) headers['Reply-To'] = mail.from.address;
  if (mail.messageId === '') headers['Message-ID'] = newMessageId(domain);
  if (mail.dateMs === null) headers['Date'] = new Date().toUTCString().replace('GMT', '+0000');
  return { from, to: letter.to, raw: withHeaders(letter.raw, headers) };
}

export function trimmedForRadio(raw: Buffer, mail: ParsedMail): Buffer {
  const dropped = [...mail.headers.keys()].filter((name) => !WORTH_AIR_TIME.test(name));
  return dropped.length === 0 ? raw : withHeaders(raw, Object.fromEntries(dropped.map((name) => [name, undefined])));
}
