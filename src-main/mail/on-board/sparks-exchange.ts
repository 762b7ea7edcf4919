// The ship's end of an exchange with a Sparks gateway.
import type { Duplex } from 'node:stream';
import type { Fix } from '../../../src-shared/fix.ts';
import { isAddress } from '../../../src-shared/mail/addresses.ts';
import type { MailState } from '../../../src-shared/mail/mailbox.ts';
import { PRIORITIES } from '../../store/mail/parcels.ts';
import { oneLine, parsePeople } from '../message/parse.ts';
import type { Medium } from '../transfer/channel.ts';
import { Exchange } from '../transfer/exchange.ts';
import { callGateway } from '../transfer/handshake.ts';
import type { Item, ItemOf } from '../transfer/items.ts';
import type { Party } from '../transfer/party.ts';
import { positionItem } from '../transfer/position.ts';
import { contentOf, queueFor, type Mailroom } from './mailroom.ts';

export interface Tally {
  sent: number;
  received: number;
  refused: number;
  /** Large mails that wait ashore. */
  offered: number;
}

export const emptyTally = (): Tally => ({ sent: 0, received: 0, refused: 0, offered: 0 });

/** What every kind of exchange is told. */
export interface Visit {
  myCall: string;
  theirCall: string;
  /** The ship's key, or the Winlink password. */
  secret: string;
  /** Counted as each is committed, so that it is right after a failure too. */
  tally: Tally;
  onProgress?(progress: NonNullable<MailState['progress']>): void;
}

export interface GatewayVisit extends Visit {
  medium: Medium;
  isPractice?: boolean;
  /** Larger mail is only offered. */
  limitBytes?: number;
  fix?: Fix | null;
}

function keepOffer(room: Mailroom, visit: GatewayVisit, offer: ItemOf<'offer'>): void {
  const to = offer.to.split(' ').filter(isAddress);
  const from = parsePeople(offer.from)[0] ?? { name: '', address: '' };
  const mail = {
    from,
    to: [],
    cc: [],
    subject: oneLine(offer.subject),
    dateMs: null,
    text: '',
    isUrgent: false,
    attachments: [],
  };
  const content = { ...contentOf(mail, Buffer.alloc(0)), isPractice: visit.isPractice === true };
  for (const accountId of room.readersOf(to.length > 0 ? to : ['']))
    room.mails.addOffer({ accountId, ...content }, offer.sizeBytes, visit.theirCall, offer.ref);
  visit.tally.offered++;
}

function shipParty(room: Mailroom, visit: GatewayVisit): Party {
  const { theirCall: peer, isPractice = false, limitBytes, fix, tally } = visit;
  return {
    parcels: room.parcels,
    pieces: room.pieces,
    queue: queueFor(isPractice),
    peer,
    async accept(letter, { ref, sizeBytes }) {
      const deliver = await room.receive(letter, isPractice, sizeBytes);
      return () => {
        room.mails.closeOffer(peer, ref, 'arrived');
        deliver();
        tally.received++;
      };
    },
    async settle(parcel, refusal) {
      const commit = await room.settle(parcel, refusal === null ? null : `${peer} refused it. ${oneLine(refusal)}`);
      return () => {
        commit();
        tally[refusal === null ? 'sent' : 'refused']++;
      };
    },
    requests: () => [
      ...(limitBytes === undefined ? [] : [{ type: 'limit', sizeBytes: limitBytes } as const]),
      ...room.mails.answeredOffers(peer).map(({ ref, isWanted }): Item => ({ type: isWanted ? 'want' : 'drop', ref })),
      ...(fix ? [positionItem(fix)] : []),
    ],
    note(item) {
      if (item.type === 'offer') keepOffer(room, visit, item);
      if (item.type === 'gone') room.mails.closeOffer(peer, item.ref, 'gone');
      room.changed();
    },
    progress: ({ parcel, ...bytes }) => visit.onProgress?.({ mailId: parcel?.mailId ?? null, ...bytes }),
  };
}

/** It has no time limit: destroy the stream to stop it, and after a rejection. */
export async function exchangeWithGateway(room: Mailroom, stream: Duplex, visit: GatewayVisit): Promise<void> {
  const party = shipParty(room, visit);
  const exchange = new Exchange(party);
  const isUrgent = room.parcels.waiting(party.queue, party.peer).some(({ priority }) => priority < PRIORITIES.normal);
  const hello = { call: visit.myCall, purpose: 'mail', isUrgent, items: exchange.openingItems() } as const;
  await exchange.asShip(await callGateway(stream, visit.medium, visit.secret, hello));
}
