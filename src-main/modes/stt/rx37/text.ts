// RX37 text: four character sets, the escapes between them, and automatic case (coding document, chapter 2).
import { InputError } from '../../../../src-shared/errors.ts';
import { packCodes, SETS, SPACE, unpackCodes, WORD, ZERO } from './code.ts';

/** `capital` is set 1 for one letter and then set 2. So is `automatic`, in which a text starts, until any escape. */
type Shift = keyof typeof SETS | 'capital' | 'automatic';

/** By the digit that follows the space. Escape 0 only takes the next digit as it is. */
const ESCAPES: readonly { prints: string; shift?: Shift }[] = [
  { prints: '' },
  { prints: '', shift: 1 },
  { prints: '', shift: 2 },
  { prints: '', shift: 3 },
  { prints: '', shift: 4 },
  { prints: '.' },
  { prints: ', ' },
  { prints: ' ', shift: 'capital' },
  { prints: '. ', shift: 'capital' },
  { prints: ', ', shift: 'capital' },
];

const lettersOf = (shift: Shift): string => SETS[typeof shift === 'number' ? shift : 1];
const afterLetter = (shift: Shift): Shift => (typeof shift === 'number' ? shift : 2);
const afterEscape = (shift: Shift, digit: number): Shift =>
  ESCAPES[digit]!.shift ?? (shift === 'automatic' ? 1 : shift);

/** Spaces at the end cannot be told from padding, and are dropped. */
export function decodeText(bytes: Uint8Array): string {
  const codes = unpackCodes(bytes, WORD);
  const isDigit = (at: number): boolean => (codes[at] ?? SPACE) >= ZERO;
  let shift: Shift = 'automatic';
  let text = '';
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at]!;
    if (isDigit(at)) text += code - ZERO;
    else if (code !== SPACE) {
      const letter = lettersOf(shift)[code - 1];
      if (letter === undefined) throw new InputError(`code ${code} is not assigned in RX37's character set 4`);
      text += letter;
      shift = afterLetter(shift);
    } else if (isDigit(at + 1)) {
      const digit = codes[++at]! - ZERO;
      if (digit === 0 && !isDigit(at + 1)) throw new InputError("RX37's escape 0 must be followed by a digit");
      text += ESCAPES[digit]!.prints;
      shift = afterEscape(shift, digit);
    } else text += ' ';
  }
  return text.trimEnd();
}

interface Step {
  codes: number[];
  /** How many characters it writes. */
  advance: number;
  shift: Shift;
  /** It rests on a point that the document leaves open, so another decoder might read it differently. */
  isDoubtful?: boolean;
}

/** One way to write the text up to some character. */
interface Coding {
  before: Coding | null;
  step: Step;
  length: number;
  doubts: number;
}

const endsInSpace = ({ step }: Coding): boolean => step.codes.at(-1) === SPACE;
const wordsIn = ({ length }: Coding): number => Math.ceil(length / WORD.codes);
const byMerit = (a: Coding, b: Coding): number => wordsIn(a) - wordsIn(b) || a.doubts - b.doubts || a.length - b.length;

/** `ahead` is the next two characters, or the last one. */
function* stepsFrom(coding: Coding, ahead: string): Generator<Step> {
  const { shift } = coding.step;
  const next = ahead[0]!;
  const letter = lettersOf(shift).indexOf(next);
  if (letter >= 0) yield { codes: [1 + letter], advance: 1, shift: afterLetter(shift) };
  if (next === ' ' && coding.length > 0) yield { codes: [SPACE], advance: 1, shift };
  if (/\d/.test(next)) {
    const code = ZERO + Number(next);
    yield endsInSpace(coding)
      ? { codes: [SPACE, ZERO, code], advance: 1, shift: afterEscape(shift, 0), isDoubtful: typeof shift === 'string' }
      : { codes: [code], advance: 1, shift, isDoubtful: shift === 'capital' };
  }
  for (const [digit, escape] of ESCAPES.entries()) {
    // An escape's own space may fall on the padding.
    if (digit === 0 || !ahead.padEnd(2).startsWith(escape.prints)) continue;
    const advance = Math.min(escape.prints.length, ahead.length);
    const isDoubtful = advance < escape.prints.length || (shift === 'automatic' && escape.shift === undefined);
    yield { codes: [SPACE, ZERO + digit], advance, shift: afterEscape(shift, digit), isDoubtful };
  }
}

/** In the fewest words, found by keeping the best coding for each character and state of the decoder. */
export function encodeText(padded: string): Uint8Array {
  const foreign = /[^ -~]/u.exec(padded);
  if (foreign !== null) {
    const codePoint = foreign[0].codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    throw new InputError(`RX37 has only printable ASCII, and no ${JSON.stringify(foreign[0])} (U+${codePoint})`);
  }
  const text = padded.trimEnd();
  const start: Coding = { before: null, step: { codes: [], advance: 0, shift: 'automatic' }, length: 0, doubts: 0 };
  // For this character and the next two.
  const reached = [new Map([['start', start]]), new Map<string, Coding>(), new Map<string, Coding>()];

  function extend(before: Coding, step: Step): void {
    const doubts = before.doubts + Number(step.isDoubtful === true);
    const coding = { before, step, length: before.length + step.codes.length, doubts };
    const state = `${step.shift} ${endsInSpace(coding)} ${coding.length % WORD.codes}`;
    const rival = reached[step.advance]!.get(state);
    if (rival === undefined || byMerit(coding, rival) < 0) reached[step.advance]!.set(state, coding);
  }

  for (let at = 0; at < text.length; at++) {
    const ahead = text.slice(at, at + 2);
    // Changes of set come first, since they stay at this character.
    for (const isWriting of [false, true]) {
      for (const coding of Array.from(reached[0]!.values()))
        for (const step of stepsFrom(coding, ahead)) if (step.advance > 0 === isWriting) extend(coding, step);
    }
    reached.shift();
    reached.push(new Map());
  }

  const steps: number[][] = [];
  let coding: Coding | null = Array.from(reached[0]!.values()).toSorted(byMerit)[0]!;
  for (; coding !== null; coding = coding.before) steps.push(coding.step.codes);
  return packCodes(steps.toReversed().flat(), WORD);
}
