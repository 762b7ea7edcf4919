// Our turns of a B2F exchange.
import { InputError } from '../../../src-shared/errors.ts';
import { TOO_LARGE_FOR_WINLINK, toWinlink } from './letters.ts';
import { compress } from './lzhuf.ts';
import type { WinlinkMailbox, WinlinkOutgoing } from './mailbox.ts';
import { MAX_WINLINK_BYTES, writeMessage, type WinlinkMessage } from './message.ts';
import { MAX_PROPOSALS, readAnswers, writeProposals, type Proposal } from './proposals.ts';
import { sendTransfer } from './transfer.ts';
import { B2fError, type Wire } from './wire.ts';

/** A mail is one message, and one more for each blind copy. */
interface Mail {
  key: number;
  unoffered: WinlinkMessage[];
  unconfirmedCount: number;
  isRefused: boolean;
}

interface Offer extends Proposal {
  mail: Mail;
  subject: string;
  recipients: string[];
  file: Buffer;
}

const byPriority = (a: WinlinkOutgoing, b: WinlinkOutgoing): number =>
  Number(b.isUrgent) - Number(a.isUrgent) || a.letter.raw.length - b.letter.raw.length;

export class Sender {
  private readonly wire: Wire;
  private readonly mailbox: WinlinkMailbox;
  private readonly calls: { myCall: string; theirCall: string };
  private readonly mails = new Map<number, Mail>();
  private transferred: Mail[] = [];

  constructor(wire: Wire, mailbox: WinlinkMailbox, calls: { myCall: string; theirCall: string }) {
    this.wire = wire;
    this.mailbox = mailbox;
    this.calls = calls;
  }

  get awaitsConfirmation(): boolean {
    return this.transferred.length > 0;
  }

  /** Proposes a block, sends what is accepted, and gives their number. Null, with nothing said, if there is no mail. */
  async takeTurn(): Promise<number | null> {
    const offers = await this.nextOffers();
    if (offers.length === 0) return null;
    this.wire.say(...writeProposals(offers));
    const answers = readAnswers(await this.wire.command(), offers.length);
    for (const [index, { mail, subject, recipients, file }] of offers.entries()) {
      const answer = answers[index]!;
      if (typeof answer === 'number') {
        if (answer > file.length) throw new B2fError(`The offset ${answer} is beyond the end of the message`);
        sendTransfer(this.wire, subject, file, answer, (_, doneBytes) =>
          this.mailbox.progress({ direction: 'out', subject, doneBytes, totalBytes: file.length }),
        );
        this.transferred.push(mail);
      } else if (answer === 'had') this.countAsSent(mail);
      else if (answer === 'rejected')
        this.refuse(mail, `${this.calls.theirCall} rejected it for ${recipients.join(', ')}`);
      else {
        const why = answer === 'later' ? 'will not take it now' : 'found an error in its proposal';
        this.mailbox.notice?.(`"${subject}" stays queued: ${this.calls.theirCall} ${why}`);
      }
    }
    return answers.filter((answer) => typeof answer === 'number').length;
  }

  /** Messages have no acknowledgement, other than that their receiver goes on to take its turn. */
  confirm(): void {
    for (const mail of this.transferred.splice(0)) this.countAsSent(mail);
  }

  private countAsSent(mail: Mail): void {
    if (--mail.unconfirmedCount === 0) this.mailbox.sent(mail.key);
  }

  private refuse(mail: Mail, reason: string): void {
    if (!mail.isRefused) this.mailbox.refused(mail.key, reason);
    mail.isRefused = true;
  }

  private async nextOffers(): Promise<Offer[]> {
    const offers: Offer[] = [];
    for (const outgoing of this.mailbox.outgoing(this.calls.theirCall).toSorted(byPriority)) {
      const mail = this.mails.get(outgoing.key) ?? (await this.open(outgoing));
      while (mail.unoffered.length > 0) {
        const message = mail.unoffered.shift()!;
        const plain = writeMessage(message);
        if (plain.length > MAX_WINLINK_BYTES) {
          this.refuse(mail, TOO_LARGE_FOR_WINLINK);
          break;
        }
        const file = await compress(plain);
        if (!this.mailbox.willSend(mail.key)) break;
        const { mid, subject, to, cc } = message;
        const sizes = { plainBytes: plain.length, compressedBytes: file.length };
        offers.push({ mail, mid, subject, recipients: [...to, ...cc], file, ...sizes });
        if (offers.length === MAX_PROPOSALS) return offers;
      }
      mail.unoffered = [];
    }
    return offers;
  }

  private async open({ key, letter, seed }: WinlinkOutgoing): Promise<Mail> {
    const mail: Mail = { key, unoffered: [], unconfirmedCount: 0, isRefused: false };
    this.mails.set(key, mail);
    try {
      mail.unoffered = await toWinlink(letter, seed, this.calls.myCall);
      mail.unconfirmedCount = mail.unoffered.length;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.refuse(mail, error.message);
    }
    return mail;
  }
}
