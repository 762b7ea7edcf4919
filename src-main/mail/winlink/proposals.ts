// The lines that offer messages, and the line that answers them.
import { B2fError, checksumOf, quoted } from './wire.ts';

export const MAX_PROPOSALS = 5;

export interface Proposal {
  mid: string;
  plainBytes: number;
  compressedBytes: number;
}

/** A number asks for the compressed message from that offset on. */
export type Answer = number | 'had' | 'later' | 'rejected' | 'error';

const ANSWERS: Record<string, Answer> = {
  '+': 0,
  Y: 0,
  // FBB's "accepted, but held for the sysop".
  H: 0,
  '-': 'had',
  N: 'had',
  '=': 'later',
  L: 'later',
  R: 'rejected',
  E: 'error',
};
const ANSWER = /[!A]\d{1,9}|[-+=YHNLRE]/g;

const checksumOfLines = (lines: string[]): number => checksumOf(Buffer.from(lines.map((line) => `${line}\r`).join('')));

export function writeProposals(proposals: Proposal[]): string[] {
  const lines = proposals.map(
    ({ mid, plainBytes, compressedBytes }) => `FC EM ${mid} ${plainBytes} ${compressedBytes} 0`,
  );
  return [...lines, `F> ${checksumOfLines(lines).toString(16).toUpperCase().padStart(2, '0')}`];
}

/** `end` is the line that starts with `F>`. A proposal of a kind that we do not take is null. */
export function readProposals(lines: string[], end: string): (Proposal | null)[] {
  const checksum = end.slice(2).trim();
  if (checksum !== '' && Number(`0x${checksum}`) !== checksumOfLines(lines))
    throw new B2fError('The proposals fail their checksum');
  return lines.map((line) => {
    if (!line.startsWith('FC')) return null;
    const [, mid, plain, compressed] = /^FC [EC]M ([!-~]{1,12}) (\d{1,15}) (\d{1,15})(?: |$)/.exec(line) ?? [];
    if (mid === undefined) throw new B2fError(`The proposal ${quoted(line)} cannot be read`);
    return { mid, plainBytes: Number(plain), compressedBytes: Number(compressed) };
  });
}

export function readAnswers(line: string, count: number): Answer[] {
  const text = line.slice(2).toUpperCase().replaceAll(' ', '');
  const items = text.match(ANSWER) ?? [];
  if (!line.startsWith('FS') || items.length !== count || items.join('') !== text)
    throw new B2fError(`${quoted(line)} does not answer the ${count} proposed`);
  return items.map((item) => ANSWERS[item] ?? Number(item.slice(1)));
}
