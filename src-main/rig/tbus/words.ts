// T-BUS messages (ITU-R M.1798, section 4.2): an address word, a command word, then data words. The Recommendation
// does not give the data words, so their form is an assumption, and this file is the only place that holds it.
import { formatKhz } from '../../../src-shared/bands.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../../src-shared/settings.ts';
import type { RadioMode } from '../rig.ts';
import type { LineFormat } from '../serial-link.ts';

export const TBUS_LINE: LineFormat = { baudRate: 2400, parity: 'odd' };

const ADDRESSES = { receiver: 0xc2, transmitter: 0xc3, broadcast: 0xff } as const;
export type Unit = keyof typeof ADDRESSES;

export type DataWord = Pick<Settings, 'tbusCoding' | 'tbusUnitHz' | 'tbusOrder'>;
export const DEFAULT_DATA_WORD: DataWord = DEFAULT_SETTINGS;

export type TbusCommand =
  | { type: 'reset' }
  | { type: 'tune'; mode: RadioMode; dialHz: number }
  | { type: 'setEntry'; entry: number; mode: RadioMode; dialHz: number }
  | { type: 'nextEntry' }
  | { type: 'emptyTable' }
  | { type: 'goToEntry'; entry: number };

/** A command's high nibble is its function, and its low nibble the number of data words. */
const MODE_NIBBLES: Record<RadioMode, number> = { telex: 0x1, usb: 0x2, am: 0x3, cw: 0x4 };
const FUNCTION_NIBBLES = { reset: 0x0, setEntry: 0x8, nextEntry: 0x9, emptyTable: 0xa, goToEntry: 0xb };
/** Assumed: the entry's number shares a word with the mode, and has its low nibble. */
export const TABLE_ENTRIES = 16;

function frequencyWords(dialHz: number, { tbusCoding, tbusUnitHz, tbusOrder }: DataWord): number[] {
  const units = dialHz / tbusUnitHz;
  if (!Number.isInteger(units)) {
    throw new InputError(`T-BUS is set to steps of ${tbusUnitHz} Hz, so it cannot tune to ${formatKhz(dialHz)}`);
  }
  const digits = units.toString(tbusCoding === 'bcd' ? 10 : 16).padStart(8, '0');
  if (units <= 0 || digits.length > 8) throw new InputError(`${formatKhz(dialHz)} does not fit the T-BUS data word`);
  const words = [...Buffer.from(digits, 'hex')];
  return tbusOrder === 'most-first' ? words : words.toReversed();
}

function entryNibble(entry: number): number {
  if (Number.isInteger(entry) && entry >= 0 && entry < TABLE_ENTRIES) return entry;
  throw new InputError(`A scan-table entry is numbered from 0 to ${TABLE_ENTRIES - 1}, not ${entry}`);
}

function dataWords(command: TbusCommand, word: DataWord): number[] {
  if (command.type === 'tune') return frequencyWords(command.dialHz, word);
  if (command.type === 'goToEntry') return [entryNibble(command.entry)];
  if (command.type !== 'setEntry') return [];
  return [(MODE_NIBBLES[command.mode] << 4) | entryNibble(command.entry), ...frequencyWords(command.dialHz, word)];
}

export function tbusMessage(unit: Unit, command: TbusCommand, word: DataWord): Buffer {
  const data = dataWords(command, word);
  const nibble = command.type === 'tune' ? MODE_NIBBLES[command.mode] : FUNCTION_NIBBLES[command.type];
  return Buffer.from([ADDRESSES[unit], (nibble << 4) | data.length, ...data]);
}
