// PACTOR-III's tones, headers and control signals (M.1798 §4.1), with what docs/pactor.md credits to others.
import type { Format, Word } from '../packet.ts';
import { SYMBOL_TICKS, ticksIn } from '../tones.ts';

export const TONE_COUNT = 18;
export const toneHz = (tone: number): number => 480 + 120 * tone;
/** The two that carry the variable header and the control signals. */
export const [LOW_TONE, HIGH_TONE] = [5, 12];

/** Exchanged on every other cycle. */
export const partnerOf = (tone: number): number => (tone < 2 || tone > 15 ? 17 - tone : tone < 9 ? tone + 7 : tone - 7);

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

export interface Level {
  /** In the order in which they take bits. */
  tones: number[];
  bitsPerSymbol: number;
  constraint: 7 | 9;
  /** Which of the encoder's bits are kept, over and over. */
  puncturing: string;
  /** Of the interleaver, short and long. Level 1 has none, and transposes. */
  strides: [number, number] | null;
  crestDb: number;
}

/** Figures 19 and 20. */
// prettier-ignore
export const LEVELS: Level[] = [
  { tones: [12, 5], bitsPerSymbol: 1, constraint: 9, puncturing: '1', strides: null, crestDb: 1.9 },
  { tones: [3, 5, 7, 10, 12, 14], bitsPerSymbol: 1, constraint: 7, puncturing: '1', strides: [35, 181], crestDb: 2.6 },
  { tones: range(2, 15), bitsPerSymbol: 1, constraint: 7, puncturing: '1', strides: [69, 321], crestDb: 3.1 },
  { tones: range(2, 15), bitsPerSymbol: 2, constraint: 7, puncturing: '1', strides: [250, 1122], crestDb: 3.8 },
  { tones: range(1, 16), bitsPerSymbol: 2, constraint: 7, puncturing: '101', strides: [563, 2407], crestDb: 5.2 },
  { tones: range(0, 17), bitsPerSymbol: 2, constraint: 7, puncturing: '0110011011001101', strides: [909, 3876], crestDb: 5.7 },
];
export const TOP_LEVEL = LEVELS.length;

export const levelOf = ({ speed }: Format): Level => LEVELS[speed - 1]!;
export const rowsIn = ({ isLong, isBreakIn }: Format): number => (isBreakIn ? 56 : isLong ? 320 : 72);

/** At the two lowest levels the upper carriers are half a symbol late. */
export const delayOf = (speed: number, tone: number): number => (speed <= 2 && tone > 8 ? SYMBOL_TICKS / 2 : 0);

/** Every phase step is 45° and so many quarter turns. These are for the bit pairs 00, 01, 10 and 11. */
export const PAIR_TURNS = [1, 0, 2, 3];
/** For a 0 and a 1, in control signals and at levels 2 and 3. Level 1 has them the other way round. */
const BIT_TURNS = [3, 1];
export const turnsByValue = (format: Format): number[] =>
  levelOf(format).bitsPerSymbol === 2 ? PAIR_TURNS : format.speed === 1 ? BIT_TURNS.toReversed() : BIT_TURNS;
/** The symbol after the last, which carries nothing: −45°. */
export const TRAILING_TURN = 3;

/** Figure 23. */
const VARIABLE_HEADERS = [
  0x1873174f, 0xfc0f6047, 0x0a4c7ea7, 0x09bce11f, 0x8e67c43c, 0x7268a47b, 0x842bba9b, 0x87db2523, 0x4d55aa6a,
  0xb15aca2d, 0x4719d4cd, 0x44e94b75, 0x3ccd91a9, 0xc0c2f1ee, 0x3681ef0e, 0x357170b6,
];
/** Figure 24. */
const CONSTANT_HEADERS = [
  0xc324, 0xf987, 0xb1c8, 0xf370, 0x801d, 0x7c3d, 0xd8f1, 0x5a3c, 0x792d, 0x8397, 0x33aa, 0x5a3c, 0x823c, 0x073f,
  0xf798, 0xd801,
];
export const HEADER_SYMBOLS = 8;

/** Bit pairs from the lowest, with the word's two middle hex digits exchanged. */
function headerTurns(word: number, digits: number): number[] {
  return Array.from({ length: 2 * digits }, (_, pair) => {
    const digit = pair >> 1;
    const from = digit === digits / 2 || digit === digits / 2 - 1 ? digits - 1 - digit : digit;
    const bits = word >>> (4 * from + 2 * (pair & 1));
    return PAIR_TURNS[2 * (bits & 1) + ((bits >> 1) & 1)]!;
  });
}

export const WORDS = new Map<Word, number>([
  ['cs1', 0x52d56],
  ['cs2', 0xaaba2],
  ['cs3', 0xad45a],
  ['cs4', 0x95ac5],
  ['cs5', 0x74339],
  ['cs6', 0x4b4ad],
]);
export const WORD_SYMBOLS = 20;
/** Zeros between a break-in packet's CS3 and its rows. */
const BREAK_IN_ZEROS = 4;

export const wordTurns = (word: Word, length = WORD_SYMBOLS): number[] =>
  Array.from({ length }, (_, bit) => BIT_TURNS[(WORDS.get(word)! >> bit) & 1]!);

/** What comes between a carrier's phase reference and its rows. `tone` is where that carrier is when not swapped. */
export function headTurns({ speed, isLong, isBreakIn }: Format, parity: number, tone: number): number[] {
  if (isBreakIn) return wordTurns('cs3', WORD_SYMBOLS + BREAK_IN_ZEROS);
  if (tone !== LOW_TONE && tone !== HIGH_TONE)
    return headerTurns(CONSTANT_HEADERS[tone - Number(tone > LOW_TONE) - Number(tone > HIGH_TONE)]!, 4);
  const word = VARIABLE_HEADERS[parity + 2 * ((speed - 1) % 4) + 8 * Number(isLong)]!;
  return headerTurns(word, 8).filter((_, pair) => pair % 2 === Number(tone === LOW_TONE));
}

/** With the phase reference, and without the trailing symbol. */
export const symbolsIn = (format: Format): number => 1 + headTurns(format, 0, LOW_TONE).length + rowsIn(format);

/** From the phase reference until the last row can be read. */
export const packetTicks = (format: Format): number =>
  symbolsIn(format) * SYMBOL_TICKS + delayOf(format.speed, HIGH_TONE);

/** From a packet's phase reference to that of the called station's answer, in a short cycle. */
export const ANSWER_TICKS = ticksIn(890);
/** From the start of the PACTOR-I slot to the entry packet's phase reference. */
export const ENTRY_DELAY_TICKS = ticksIn(32);
/** What follows the field of the entry packet, in the one recording that has been studied, in the place of zeros. */
export const ENTRY_TAIL = [0, 1, 1, 1, 1, 1, 0, 0];
