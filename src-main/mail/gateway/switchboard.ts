// Answers ships, over whatever stream they call on.
import type { Duplex } from 'node:stream';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Ship } from '../../store/mail/ships.ts';
import { Tunnel } from '../bridge/tunnel.ts';
import { oneLine } from '../message/parse.ts';
import type { Medium } from '../transfer/channel.ts';
import { Exchange } from '../transfer/exchange.ts';
import { answerShip } from '../transfer/handshake.ts';
import type { Party } from '../transfer/party.ts';
import { fixOf } from '../transfer/position.ts';
import { queueOf, type PostOffice } from './post-office.ts';

export class Switchboard {
  private readonly office: PostOffice;
  private readonly destinations: string[];
  private readonly log: (line: string) => void;
  private readonly answering = new Map<Duplex, Promise<void>>();
  /** By call sign, once it is proved. */
  private readonly exchanges = new Map<string, Duplex>();

  /** `destinations` are the `host:port`s to which a bridge may lead. */
  constructor(office: PostOffice, destinations: string[], log: (line: string) => void) {
    this.office = office;
    this.destinations = destinations;
    this.log = log;
  }

  /** Never rejects. */
  answer(stream: Duplex, medium: Medium): Promise<void> {
    const done = this.serve(stream, medium)
      .catch((error: unknown) => {
        this.log(`A call failed: ${oneLine(messageOf(error))}`);
        stream.destroy();
      })
      .finally(() => this.answering.delete(stream));
    this.answering.set(stream, done);
    return done;
  }

  async close(): Promise<void> {
    for (const stream of this.answering.keys()) stream.destroy();
    await Promise.all(this.answering.values());
  }

  private async serve(stream: Duplex, medium: Medium): Promise<void> {
    const { ships } = this.office;
    // What a bridge carries is most often encrypted, which amateurs may not send.
    const allowsBridge = medium.isEncrypted && this.destinations.length > 0;
    const { channel, hello } = await answerShip(stream, medium, {
      keyOf: (call) => ships.withCall(call)?.key,
      allowsBridge,
    });
    const { call } = hello;
    if (hello.purpose === 'bridge') return new Tunnel(channel, this.destinations).run();
    const counts = { taken: 0, given: 0 };
    try {
      await new Exchange(this.partyFor(ships.withCall(call)!, counts)).asGateway(channel, hello, () => {
        // A ship that has lost a link may call again before this end has noticed.
        this.exchanges.get(call)?.destroy();
        this.exchanges.set(call, stream);
        ships.noteHeard(call, Date.now());
      });
    } finally {
      if (this.exchanges.get(call) === stream) this.exchanges.delete(call);
    }
    return this.log(`${call}: ${counts.taken} taken, ${counts.given} delivered`);
  }

  private partyFor(ship: Ship, counts: { taken: number; given: number }): Party {
    const { office } = this;
    return {
      parcels: office.parcels,
      pieces: office.pieces,
      queue: queueOf(ship.call),
      peer: ship.call,
      async accept(letter) {
        const commit = await office.fromShip(ship, letter);
        counts.taken++;
        return commit;
      },
      async settle(parcel, refusal) {
        if (refusal !== null) return office.bounceParcel(ship, parcel, refusal);
        counts.given++;
        return () => {};
      },
      requests: () => [],
      async note(item) {
        const fix = item.type === 'position' ? fixOf(item) : null;
        if (fix !== null) await office.keepFix(ship, fix);
      },
    };
  }
}
