// A packet is one command: its opcode and its data (coding document, chapter 3).
import { InputError } from '../../../../src-shared/errors.ts';
import { isGrid } from '../../../../src-shared/grid.ts';
import {
  EVERYONE,
  LINK_STATES,
  type Place,
  type SttCommand,
  type SttMessage,
  type TelemetryBlock,
  type Unread,
} from '../../../../src-shared/stt.ts';
import { encodeCall, fromHex, LONG_WORD, toHex } from '../rx37/code.ts';
import {
  ABSENT,
  checked,
  FieldReader,
  numberBytes,
  positionBytes,
  ReservedError,
  strengthCode,
  strengthOf,
  textBytes,
  timeBytes,
} from './fields.ts';
import { readRelayed, readStatistics, relayedBytes, statisticsBytes } from './repeater.ts';
import { blockBytes, readBlock } from './telemetry.ts';

/** QRZ has none: up to this, the first byte already belongs to the call. */
const LAST_CALL_BYTE = 0x98;
const OPCODES = {
  MODE: 0xf0,
  QRG: 0xf1,
  QTH: 0xf2,
  QTE: 0xf3,
  QTR: 0xf4,
  QTC: 0xf5,
  INFO: 0xf7,
  STAT: 0xf8,
  DATA: 0xf9,
  TELE: 0xfa,
  QAM: 0xfb,
  QSP: 0xfc,
  LINK: 0xfd,
  QRU: 0xff,
};
const UNDEFINED_WHEN_BARE = [OPCODES.MODE, OPCODES.DATA, OPCODES.TELE, OPCODES.QAM, OPCODES.QSP];

const MOST_DATA_BYTES = 64;
const MOST_MESSAGE_BYTES = 52;
const MOST_KHZ = 2 ** 31 - 1;
const STRENGTH_BITS = 7;

function readFrequency(reader: FieldReader): number {
  const frequencyKhz = reader.number(4);
  if (frequencyKhz > MOST_KHZ) throw new ReservedError("a frequency's top bit is reserved");
  return frequencyKhz;
}

function readPlace(reader: FieldReader): Place {
  const place = reader.left === LONG_WORD.bytes ? { locator: reader.call() } : reader.position();
  if (place === null) throw new InputError('a coordinate is missing');
  if ('locator' in place && !isGrid(place.locator)) throw new InputError(`${place.locator} is not a locator`);
  return place;
}

function readBearing(reader: FieldReader): SttCommand {
  const word = reader.number(2);
  const degrees = word >> STRENGTH_BITS;
  if (degrees > 359) throw new ReservedError(`the bearing ${degrees} is reserved`);
  return { name: 'QTE', bearing: { degrees, strength: strengthOf(word % 2 ** STRENGTH_BITS) } };
}

function readMessage(reader: FieldReader): SttMessage {
  const [utcMs, from, to] = [reader.time(), reader.optionalCall(), reader.optionalCall()];
  return { utcMs, from, to, text: reader.expect(2, MOST_MESSAGE_BYTES).text() };
}

function readData(reader: FieldReader): SttCommand {
  const bytes = reader.number();
  if (bytes > 3) throw new ReservedError("bits 7 to 2 of DATA's mode are undefined");
  const sequence = bytes === 0 ? null : { bytes, value: reader.number(bytes) };
  return { name: 'DATA', sequence, hex: reader.expect(1, MOST_DATA_BYTES).hex() };
}

function readBlocks(reader: FieldReader): TelemetryBlock[] {
  const blocks = [];
  for (reader.expect(1, MOST_DATA_BYTES); reader.left > 0;) blocks.push(readBlock(reader));
  return blocks;
}

function readGroups(reader: FieldReader): string[] {
  const text = reader.expect(1, MOST_DATA_BYTES).text();
  if (!/^\S+$/.test(text)) throw new InputError('SYNOP groups are sent without spaces');
  return text.match(/.{1,5}/g)!;
}

function readLink(reader: FieldReader): SttCommand {
  const code = reader.left === 0 ? 0 : reader.number();
  const state = LINK_STATES[code];
  if (state === undefined) throw new ReservedError(`the link state ${code} is reserved`);
  return { name: 'LINK', state };
}

function readOperands(opcode: number, reader: FieldReader): SttCommand {
  const isBare = reader.left === 0;
  if (isBare && UNDEFINED_WHEN_BARE.includes(opcode)) throw new ReservedError('it has no meaning without data');
  switch (opcode) {
    case OPCODES.MODE: {
      const byte = reader.number();
      return { name: 'MODE', version: byte >> 4, update: byte & 0xf };
    }
    case OPCODES.QRG:
      return { name: 'QRG', frequencyKhz: isBare ? null : readFrequency(reader) };
    case OPCODES.QTH:
      return { name: 'QTH', place: isBare ? null : readPlace(reader) };
    case OPCODES.QTE:
      return isBare ? { name: 'QTE', bearing: null } : readBearing(reader);
    case OPCODES.QTR:
      return { name: 'QTR', utcMs: isBare ? null : reader.time() };
    case OPCODES.QTC:
      return { name: 'QTC', message: isBare ? null : readMessage(reader) };
    case OPCODES.INFO:
      return { name: 'INFO', text: isBare ? null : reader.expect(2, MOST_DATA_BYTES).text() };
    case OPCODES.STAT:
      return { name: 'STAT', ...readStatistics(reader) };
    case OPCODES.DATA:
      return readData(reader);
    case OPCODES.TELE:
      return { name: 'TELE', blocks: readBlocks(reader) };
    case OPCODES.QAM:
      return { name: 'QAM', groups: readGroups(reader) };
    case OPCODES.QSP:
      return { name: 'QSP', ...readRelayed(reader) };
    case OPCODES.LINK:
      return readLink(reader);
    case OPCODES.QRU:
      return { name: 'QRU', seedHex: reader.expect(0, 2).hex() };
    default:
      throw new ReservedError('the opcode is reserved');
  }
}

export function decodePacket(packet: Uint8Array): SttCommand | Unread {
  const reader = new FieldReader(packet);
  try {
    const command: SttCommand =
      packet[0]! <= LAST_CALL_BYTE
        ? { name: 'QRZ', from: reader.call(), to: reader.left === 0 ? EVERYONE : reader.call() }
        : readOperands(reader.number(), reader);
    if (reader.left > 0) throw new InputError(`it is too long for ${command.name}`);
    return command;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { name: error instanceof ReservedError ? 'RESERVED' : 'INVALID', reason: error.message, hex: toHex(packet) };
  }
}

function messageBytes({ utcMs, from, to, text }: SttMessage): number[] {
  const calls = [from, to].flatMap((call) => (call === null ? [ABSENT] : [...encodeCall(call)]));
  return [...timeBytes(utcMs), ...calls, ...textBytes(text, 2, MOST_MESSAGE_BYTES)];
}

function operandBytes(command: SttCommand): Iterable<number> {
  switch (command.name) {
    case 'QRZ':
      return [...encodeCall(command.from), ...(command.to === EVERYONE ? [] : encodeCall(command.to))];
    case 'MODE':
      return [(checked('the version', command.version, 0, 15) << 4) | checked('the update', command.update, 0, 15)];
    case 'QRG':
      return command.frequencyKhz === null ? [] : numberBytes('the frequency in kHz', command.frequencyKhz, 4);
    case 'QTH':
      if (command.place === null) return [];
      return 'locator' in command.place ? encodeCall(command.place.locator) : positionBytes(command.place);
    case 'QTE': {
      if (command.bearing === null) return [];
      const degrees = checked('the bearing', command.bearing.degrees, 0, 359);
      return numberBytes('the bearing', (degrees << STRENGTH_BITS) | strengthCode(command.bearing.strength), 2);
    }
    case 'QTR':
      return command.utcMs === null ? [] : timeBytes(command.utcMs);
    case 'QTC':
      return command.message === null ? [] : messageBytes(command.message);
    case 'INFO':
      return command.text === null ? [] : textBytes(command.text, 4, MOST_DATA_BYTES);
    case 'STAT':
      return statisticsBytes(command);
    case 'DATA': {
      if (command.sequence === null) return [0, ...fromHex(command.hex)];
      const bytes = checked("the sequence number's size", command.sequence.bytes, 1, 3);
      return [bytes, ...numberBytes('the sequence number', command.sequence.value, bytes), ...fromHex(command.hex)];
    }
    case 'TELE':
      return command.blocks.flatMap(blockBytes);
    case 'QAM':
      if (command.groups.slice(0, -1).some(({ length }) => length !== 5))
        throw new InputError('SYNOP comes in groups of five');
      return textBytes(command.groups.join(''), 0, MOST_DATA_BYTES);
    case 'QSP':
      return relayedBytes(command);
    case 'LINK':
      return [LINK_STATES.indexOf(command.state)];
    default:
      return fromHex(command.seedHex);
  }
}

/** Nothing may be sent that a decoder would not read. */
function checkPacket(packet: Uint8Array): Uint8Array {
  const read = decodePacket(packet);
  if ('reason' in read) throw new InputError(read.reason);
  return packet;
}

/** Throws an `InputError` that names the command. */
export function encodePacket(command: SttCommand): Uint8Array {
  try {
    const opcode = command.name === 'QRZ' ? [] : [OPCODES[command.name]];
    return checkPacket(Uint8Array.from([...opcode, ...operandBytes(command)]));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${command.name}: ${error.message}`) : error;
  }
}
