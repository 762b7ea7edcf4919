// One compressed message on the wire: a head, blocks of data, and a checksum.
import { decodeWords } from 'postal-mime';
import { oneLine } from '../message/parse.ts';
import { headerText } from './message.ts';
import { B2fError, checksumOf, complaintIn, type Wire } from './wire.ts';

const [SOH, STX, EOT] = [1, 2, 4];
/** A count of 0 means 256, but not every program may know that. */
const BLOCK_BYTES = 250;
const LONGEST_TITLE = 80;
/** Progress is told for each block of a small message, and this often for a large one. */
const MOST_REPORTS = 200;

type Report = (subject: string, doneBytes: number) => void;

const reportBytes = (total: number): number => BLOCK_BYTES * Math.ceil(total / BLOCK_BYTES / MOST_REPORTS);

export function sendTransfer(wire: Wire, subject: string, file: Buffer, offset: number, report: Report): void {
  const encoded = headerText(subject);
  const title = encoded.length <= LONGEST_TITLE ? encoded : subject.replaceAll(/[^ -~]/gu, '?').slice(0, LONGEST_TITLE);
  const head = Buffer.from(`${title}\0${offset}\0`);
  report(subject, offset);
  wire.write(Buffer.of(SOH, head.length, ...head));
  const step = reportBytes(file.length);
  for (let start = offset; start < file.length; start += step) {
    const end = Math.min(file.length, start + step);
    const parts: Buffer[] = [];
    for (let at = start; at < end; at += BLOCK_BYTES) {
      const block = file.subarray(at, at + BLOCK_BYTES);
      parts.push(Buffer.of(STX, block.length), block);
    }
    wire.write(Buffer.concat(parts), () => report(subject, end));
  }
  wire.write(Buffer.of(EOT, checksumOf(file.subarray(offset))));
}

export async function receiveTransfer({ reader }: Wire, totalBytes: number, report: Report): Promise<Buffer> {
  const byte = async (): Promise<number> => (await reader.readSome(1))[0]!;
  let mark = await byte();
  // The rest of a CRLF.
  if (mark === 0x0a) mark = await byte();
  if (mark === '*'.charCodeAt(0)) throw complaintIn(await reader.readLine(1000));
  if (mark !== SOH) throw new B2fError('An accepted message did not follow');
  const [title = '', offset = ''] = (await reader.read(await byte())).toString('latin1').split('\0');
  if (!/^ *0+$/.test(offset)) throw new B2fError('A message does not start at its first byte');
  const subject = oneLine(decodeWords(title));
  report(subject, 0);

  const file = Buffer.alloc(totalBytes);
  let [length, reported] = [0, 0];
  while ((mark = await byte()) === STX) {
    const count = (await byte()) || 256;
    if (length + count > totalBytes) throw new B2fError('A message is longer than was proposed');
    length += (await reader.read(count)).copy(file, length);
    if (length < Math.min(totalBytes, reported + reportBytes(totalBytes))) continue;
    reported = length;
    report(subject, length);
  }
  if (mark !== EOT) throw new B2fError('A block of a message is damaged');
  if ((await byte()) !== checksumOf(file)) throw new B2fError('A message fails its checksum');
  if (length < totalBytes) throw new B2fError('A message is shorter than was proposed');
  return file;
}
