// A whole B2F session, as either station, over any reliable byte stream.
import type { Duplex } from 'node:stream';
import { ByteReader } from '../byte-reader.ts';
import { checkedCall, greetAsAnswerer, greetAsCaller, type Identity } from './greeting.ts';
import type { WinlinkMailbox } from './mailbox.ts';
import { isProposal, Receiver } from './receiver.ts';
import { Sender } from './sender.ts';
import { B2fError, quoted, Wire } from './wire.ts';

export interface B2fOptions extends Identity {
  isCaller: boolean;
  mailbox: WinlinkMailbox;
  /** The stream's reader, if it already has one: after a telnet login. */
  reader?: ByteReader;
}

async function converse(wire: Wire, options: B2fOptions): Promise<void> {
  const { isCaller, mailbox } = options;
  const myCall = checkedCall(options.myCall);
  const identity = { ...options, myCall, theirCall: options.theirCall ? checkedCall(options.theirCall) : undefined };
  const peer = await (isCaller ? greetAsCaller : greetAsAnswerer)(wire, identity);
  const sender = new Sender(wire, mailbox, { myCall, theirCall: peer.call });
  const receiver = new Receiver(wire, mailbox, myCall);

  for (let isOurTurn = isCaller, haveTheyFinished = false; ;) {
    /** Null if nothing was proposed. */
    let acceptedCount: number | null;
    if (isOurTurn) {
      acceptedCount = await sender.takeTurn();
      if (acceptedCount === null) wire.say(haveTheyFinished ? 'FQ' : 'FF');
      if (acceptedCount === null && haveTheyFinished) return;
    } else {
      const line = await wire.command();
      if (line.trim() === 'FQ') {
        if (sender.awaitsConfirmation) throw new Error(`${peer.call} left without confirming the mail`);
        return;
      }
      haveTheyFinished = line.trim() === 'FF';
      if (!haveTheyFinished && !isProposal(line)) throw new B2fError(`${quoted(line)} is not a B2F command`);
      sender.confirm();
      acceptedCount = haveTheyFinished ? null : await receiver.takeBlock(line);
    }
    if (acceptedCount !== 0 || !peer.keepsFruitlessTurn) isOurTurn = !isOurTurn;
  }
}

/**
 * Resolves when both stations have nothing more, and the stream has been ended. It has no time limit: destroy the
 * stream to stop it. Destroy it also after a rejection.
 */
export async function exchangeB2f(stream: Duplex, options: B2fOptions): Promise<void> {
  const wire = new Wire(stream, options.reader ?? new ByteReader(stream));
  try {
    await converse(wire, options);
  } catch (error) {
    if (error instanceof B2fError) {
      wire.say(`*** ${error.message}`);
      await wire.hangUp();
    }
    throw error;
  }
  await wire.hangUp();
}
