// The ship's mail over Winlink's B2F.
import type { Duplex } from 'node:stream';
import { WINLINK_DOMAIN } from '../../../src-shared/mail/addresses.ts';
import { PRIORITIES, type Parcel } from '../../store/mail/parcels.ts';
import { heavy } from '../heavy/heavy.ts';
import type { Letter } from '../message/letter.ts';
import { exchangeB2f, type B2fOptions } from '../winlink/exchange.ts';
import type { WinlinkMailbox, WinlinkOutgoing } from '../winlink/mailbox.ts';
import { queueFor, type Mailroom } from './mailroom.ts';
import type { Visit } from './sparks-exchange.ts';

/** Winlink's gateways share one store, and its message IDs are the same everywhere. */
export const WINLINK_PEER = 'Winlink';

export interface WinlinkVisit extends Visit, Pick<B2fOptions, 'isCaller' | 'grid' | 'reader'> {
  /** It takes mail for anyone, and not only its own. */
  isRelay: boolean;
  onNotice?(text: string): void;
}

export const isForWinlinkPeer = (call: string, address: string): boolean =>
  address.toLowerCase() === `${call}@${WINLINK_DOMAIN}`.toLowerCase();

async function letterIn({ parcels }: Mailroom, { id, hash }: Parcel): Promise<Letter> {
  const letter = await heavy.unpackLetter({ hash, bytes: parcels.content(id) });
  if (letter === null) throw new Error('A mail in the outbox is damaged; take it back and send it again');
  return letter;
}

/** A mail to the peer and to others becomes two parcels, so that the others' copy waits for a gateway. */
async function setApart(room: Mailroom, call: string): Promise<void> {
  const queue = queueFor(false);
  for (const parcel of room.parcels.waiting(queue)) {
    const groups = Object.values(Object.groupBy(parcel.cover.to, (address) => String(isForWinlinkPeer(call, address))));
    if (groups.length < 2 || parcel.boundTo !== null) continue;
    const letter = await letterIn(room, parcel);
    const halves = await Promise.all(
      groups.map(async (to = []) => ({
        ...parcel,
        ...(await heavy.packLetter({ ...letter, to })),
        cover: { ...parcel.cover, to },
      })),
    );
    room.parcels.finish(parcel.id, () => halves.forEach((half) => room.parcels.add(queue, half)));
  }
}

/** It has no time limit: destroy the stream to stop it, and after a rejection. */
export async function exchangeWithWinlink(room: Mailroom, stream: Duplex, visit: WinlinkVisit): Promise<void> {
  const { parcels, pieces } = room;
  const { myCall, theirCall, isCaller, isRelay, grid, reader, tally } = visit;
  const peer = isRelay ? WINLINK_PEER : theirCall;
  if (!isRelay) await setApart(room, theirCall);
  const mine = parcels
    .waiting(queueFor(false), peer)
    .filter(({ cover }) => isRelay || cover.to.every((to) => isForWinlinkPeer(theirCall, to)));
  const outgoing: WinlinkOutgoing[] = [];
  for (const [key, parcel] of mine.entries())
    outgoing.push({
      key,
      letter: await letterIn(room, parcel),
      isUrgent: parcel.priority < PRIORITIES.normal,
      seed: parcel.hash,
    });

  let settling = Promise.resolve();
  const settle = (key: number, refusal: string | null): void => {
    settling = settling.then(async () => {
      parcels.finish(mine[key]!.id, await room.settle(mine[key]!, refusal));
      tally[refusal === null ? 'sent' : 'refused']++;
    });
    settling.catch((error: Error) => stream.destroy(error));
  };
  let incomingBytes = 0;
  const mailbox: WinlinkMailbox = {
    outgoing: () => outgoing,
    willSend: (key) => parcels.claim(mine[key]!.id, peer),
    sent: (key) => settle(key, null),
    refused: settle,
    has: (mid) => pieces.receipt(WINLINK_PEER, mid) !== undefined,
    async store(mid, letter) {
      // Whatever its envelope names, it came to the station's call sign.
      pieces.finish(WINLINK_PEER, mid, null, await room.receive({ ...letter, to: [''] }, false, incomingBytes));
      tally.received++;
    },
    progress({ direction, subject, doneBytes, totalBytes }) {
      const parcel = direction === 'out' ? (mine.find(({ cover }) => cover.subject === subject) ?? mine[0]) : undefined;
      if (direction === 'in') incomingBytes = totalBytes;
      visit.onProgress?.({ mailId: parcel?.mailId ?? null, doneBytes, totalBytes });
    },
    notice: (text) => visit.onNotice?.(text),
  };
  try {
    await exchangeB2f(stream, {
      myCall,
      theirCall,
      isCaller,
      grid,
      reader,
      password: visit.secret || undefined,
      mailbox,
    });
  } finally {
    await settling;
  }
}
