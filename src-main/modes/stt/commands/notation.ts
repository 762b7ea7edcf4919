// Commands as typed for `sparks encode`: `QRZ DC7GB; QTH JO62OM; INFO Tom, Berlin`.
import { isCallsign } from '../../../../src-shared/callsign.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { EVERYONE, LINK_STATES, type SttCommand } from '../../../../src-shared/stt.ts';
import { fromHex } from '../rx37/code.ts';
import { decodePacket, encodePacket } from './packet.ts';

interface Form {
  usage: string;
  pattern: RegExp;
  /** Gets the pattern's groups. */
  read(groups: (string | undefined)[], nowMs: number): SttCommand;
}

/** Far more than a packet holds. */
const MOST_CHARACTERS = 1000;
const TIME = String.raw`\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\dZ?`;

function timeOf(text: string | undefined, nowMs: number): number {
  if (text === undefined || /^now$/i.test(text)) return nowMs;
  const iso = `${text.slice(0, 10)}T${text.slice(11, 19)}.000Z`;
  if (new Date(iso).toJSON() !== iso) throw new InputError(`there is no such time as ${text}`);
  return Date.parse(iso);
}

const signed = (degrees = '', side = ''): number => (/[SW]/i.test(side) ? -1 : 1) * Number(degrees);

const inHex = (opcode: string): Form => ({
  usage: 'BYTES, in hex',
  pattern: /^([\dA-F ]+)$/i,
  read: ([hex]) => {
    const command = decodePacket(fromHex(`${opcode} ${hex}`));
    if ('reason' in command) throw new InputError(`${command.hex} cannot be sent: ${command.reason}`);
    return command;
  },
});

const FORMS: Record<string, Form> = {
  QRZ: {
    usage: 'CALL [TO CALL]',
    pattern: /^(\S+)(?: +(?:TO +)?(\S+))?$/i,
    read: ([from = '', to = EVERYONE]) => ({ name: 'QRZ', from, to: to.toUpperCase() }),
  },
  MODE: {
    usage: 'VERSION.UPDATE',
    pattern: /^(\d+)\.(\d+)$/,
    read: ([version, update]) => ({ name: 'MODE', version: Number(version), update: Number(update) }),
  },
  QRG: {
    usage: 'a whole number of kHz',
    pattern: /^(?:(\d+)(?: *kHz)?)?$/i,
    read: ([khz]) => ({ name: 'QRG', frequencyKhz: khz === undefined ? null : Number(khz) }),
  },
  QTH: {
    usage: 'a locator, or degrees as in 52.5N 13.2E',
    pattern: /^(?:(\w+)|(-?\d+(?:\.\d+)?) *([NS])?[, ]+(-?\d+(?:\.\d+)?) *([EW])?)?$/i,
    read: ([locator, north, northSide, east, eastSide]) => {
      if (north === undefined) return { name: 'QTH', place: locator === undefined ? null : { locator } };
      return { name: 'QTH', place: { latitudeDeg: signed(north, northSide), longitudeDeg: signed(east, eastSide) } };
    },
  },
  QTE: {
    usage: 'DEGREES [DBM]',
    pattern: /^(?:(\d+)(?: +(?:(-\d+)(?: *dBm)?|(no antenna)|no value))?)?$/i,
    read: ([degrees, dbm, noAntenna]) => {
      const strength = dbm === undefined ? (noAntenna === undefined ? 'no value' : 'no antenna') : Number(dbm);
      return { name: 'QTE', bearing: degrees === undefined ? null : { degrees: Number(degrees), strength } };
    },
  },
  QTR: {
    usage: 'now, or a time as in 2022-04-28T12:34:56Z',
    pattern: new RegExp(`^(${TIME}|now)?$`, 'i'),
    read: ([time], nowMs) => ({ name: 'QTR', utcMs: time === undefined ? null : timeOf(time, nowMs) }),
  },
  QTC: {
    usage: '[[TIME] [FROM CALL] [TO CALL]:] TEXT',
    pattern: new RegExp(String.raw`^(?:(${TIME})? *(?:FROM +(\S+) *)?(?:TO +(\S+))?: *)?(.*)$`),
    read: ([time, from = null, to = null, text = ''], nowMs) => {
      const isBare = text === '' && (time ?? from ?? to) === null;
      return { name: 'QTC', message: isBare ? null : { utcMs: timeOf(time, nowMs), from, to, text } };
    },
  },
  INFO: { usage: 'TEXT', pattern: /^(.+)?$/, read: ([text = null]) => ({ name: 'INFO', text }) },
  STAT: inHex('F8'),
  DATA: {
    usage: '[#NUMBER] BYTES, in hex',
    pattern: /^(?:#(\d+) +)?([\dA-F ]+)$/i,
    read: ([number, hex = '']) => {
      const value = Number(number);
      const bytes = [1, 2].find((size) => value < 256 ** size) ?? 3;
      return { name: 'DATA', sequence: number === undefined ? null : { bytes, value }, hex };
    },
  },
  TELE: inHex('FA'),
  QAM: { usage: 'GROUPS', pattern: /^(.+)$/, read: ([text = '']) => ({ name: 'QAM', groups: text.split(/ +/) }) },
  QSP: inHex('FC'),
  LINK: {
    usage: LINK_STATES.join(', '),
    pattern: new RegExp(`^(${LINK_STATES.join('|')})?$`),
    read: ([word]) => ({ name: 'LINK', state: LINK_STATES.find((state) => state === word) ?? 'off' }),
  },
  QRU: { usage: '[SEED], in hex', pattern: /^([\dA-F ]*)$/i, read: ([seedHex = '']) => ({ name: 'QRU', seedHex }) },
};

const NAME = `(?:${Object.keys(FORMS).join('|')})(?![^\\s;])`;
/** A semicolon that no command follows belongs to a text. */
const SEPARATOR = new RegExp(`[\\r\\n]|; *(?=${NAME})`);

function packetOf(line: string, nowMs: number): Uint8Array {
  if (line.length > MOST_CHARACTERS) throw new InputError(`a command is too long: over ${MOST_CHARACTERS} characters`);
  const name = new RegExp(`^${NAME}`).exec(line)?.[0];
  if (name === undefined)
    return packetOf(`${isCallsign(line) && /^\w{1,6}$/.test(line) ? 'QRZ' : 'INFO'} ${line}`, nowMs);
  const form = FORMS[name]!;
  const match = form.pattern.exec(line.slice(name.length).trim());
  if (match === null) throw new InputError(`${name} takes ${form.usage}`);
  return encodePacket(form.read(match.slice(1), nowMs));
}

/** Without a command's name, a call is a QRZ and anything else an INFO. */
export function parsePackets(text: string, nowMs: number): Uint8Array[] {
  const lines = text.split(SEPARATOR).filter((line) => line.trim() !== '');
  if (lines.length === 0) throw new InputError('there is nothing to send');
  return lines.map((line) => packetOf(line.trim(), nowMs));
}
