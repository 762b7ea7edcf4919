// The other station's turns of a B2F exchange.
import { messageOf } from '../../../src-shared/errors.ts';
import { fromWinlink } from './letters.ts';
import { decompress } from './lzhuf.ts';
import type { WinlinkMailbox } from './mailbox.ts';
import { MAX_WINLINK_BYTES } from './message.ts';
import { MAX_PROPOSALS, readProposals, type Proposal } from './proposals.ts';
import { receiveTransfer } from './transfer.ts';
import { B2fError, quoted, type Wire } from './wire.ts';

/** LZHUF makes random bytes a little longer. */
const MAX_COMPRESSED_BYTES = 1.1 * MAX_WINLINK_BYTES;
/** Of proposals in one exchange that we do not take. Without a limit, one that is made for ever would hold the link. */
const MAX_DEFERRED = 50;
const MAX_BLOCKS = 2000;

export const isProposal = (line: string): boolean => /^F[A-D] /.test(line);

export class Receiver {
  private readonly wire: Wire;
  private readonly mailbox: WinlinkMailbox;
  private readonly myCall: string;
  private deferredCount = 0;
  private blockCount = 0;

  constructor(wire: Wire, mailbox: WinlinkMailbox, myCall: string) {
    this.wire = wire;
    this.mailbox = mailbox;
    this.myCall = myCall;
  }

  /** Answers the block that starts with this line. Gives the number accepted, once they are all stored. */
  async takeBlock(firstLine: string): Promise<number> {
    const lines: string[] = [];
    let line = firstLine;
    for (; !line.startsWith('F>'); line = await this.wire.command()) {
      if (!isProposal(line)) throw new B2fError(`${quoted(line)} is not a proposal`);
      if (lines.push(line) > MAX_PROPOSALS) throw new B2fError(`More than ${MAX_PROPOSALS} proposals came at once`);
    }
    if (++this.blockCount > MAX_BLOCKS || this.deferredCount > MAX_DEFERRED)
      throw new B2fError('Too many proposals for one connection');

    const accepted: Proposal[] = [];
    // Never "rejected": Pat takes that for "already have it", and files the mail as sent.
    const answers = readProposals(lines, line).map((proposal) => {
      if (proposal === null) return this.defer('A message is not in B2F form');
      const { mid, plainBytes, compressedBytes } = proposal;
      if (this.mailbox.has(mid)) return '-';
      if (plainBytes > MAX_WINLINK_BYTES || compressedBytes > MAX_COMPRESSED_BYTES)
        return this.defer(`Message ${mid} is over ${MAX_WINLINK_BYTES / 1e6} MB`);
      // Not "already have it", which is not yet true.
      if (accepted.some((earlier) => earlier.mid === mid)) return '=';
      accepted.push(proposal);
      return '+';
    });
    this.wire.say(`FS ${answers.join('')}`);
    for (const proposal of accepted) await this.receive(proposal);
    return accepted.length;
  }

  private defer(why: string): string {
    this.deferredCount++;
    this.wire.say(`; ${why}, and is not taken`);
    this.mailbox.notice?.(`${why}, and stays with the other station`);
    return '=';
  }

  private async receive({ mid, compressedBytes: totalBytes }: Proposal): Promise<void> {
    const file = await receiveTransfer(this.wire, totalBytes, (subject, doneBytes) =>
      this.mailbox.progress({ direction: 'in', subject, doneBytes, totalBytes }),
    );
    const plain = await decompress(file, MAX_WINLINK_BYTES).catch((error: unknown) => {
      throw new B2fError(messageOf(error));
    });
    await this.mailbox.store(mid, await fromWinlink(mid, plain, this.myCall));
  }
}
