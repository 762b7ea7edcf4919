// Both ends of a mail exchange take turns, saying all that they can in each, until neither has more.
import { handOver, type Channel } from './channel.ts';
import { Dispatch } from './dispatch.ts';
import type { Hello } from './handshake.ts';
import { Intake } from './intake.ts';
import { encodeItem, TransferError, type Item } from './items.ts';
import type { Party } from './party.ts';

/** `more` asks for the turn back; after `over` the other end may say `last`, which needs no answer. */
type Ending = 'more' | 'over' | 'last';

const HELLO_TYPES: Item['type'][] = ['limit', 'ask', 'want'];
const MOST_HELLO_ITEMS = 200;
const MOST_ANSWERS = 100_000;

export class Exchange {
  private readonly party: Party;
  private readonly dispatch: Dispatch;
  private readonly intake: Intake;
  private readonly said = new Set<string>();
  private readonly answers: Item[] = [];

  constructor(party: Party) {
    this.party = party;
    this.dispatch = new Dispatch(party);
    this.intake = new Intake(party);
  }

  /** What a ship can ask before it has an answer, which saves two changeovers. */
  openingItems(): Item[] {
    const items = this.unsaid().filter(({ type }) => HELLO_TYPES.includes(type));
    return this.noteSaid(items.slice(0, MOST_HELLO_ITEMS));
  }

  async asShip(channel: Channel): Promise<void> {
    await this.converse(channel, await this.listen(channel));
  }

  /** `onProof` is called when the ship has shown that it is no replay. */
  async asGateway(channel: Channel, hello: Hello, onProof: () => void): Promise<void> {
    for (const item of hello.items.filter(({ type }) => HELLO_TYPES.includes(type))) await this.hear(item);
    await this.speak(channel, 'more', hello.isUrgent ? 0 : channel.medium.flightBytes);
    const first = await channel.take();
    onProof();
    await this.converse(channel, await this.listen(channel, first));
  }

  private async converse(channel: Channel, first: Ending): Promise<void> {
    for (let theirs = first; theirs !== 'last'; theirs = await this.listen(channel)) {
      if ((await this.speak(channel, theirs, channel.medium.flightBytes)) === 'last') return channel.hangUp(true);
    }
    return channel.hangUp(false);
  }

  private unsaid(): Item[] {
    const items = [...this.party.requests(), ...this.dispatch.questions];
    return items.filter((item) => !this.said.has(encodeItem(item).toString('hex')));
  }

  private noteSaid(items: Item[]): Item[] {
    for (const item of items) this.said.add(encodeItem(item).toString('hex'));
    return items;
  }

  private async speak(channel: Channel, theirs: Ending, mostBytes: number): Promise<Ending> {
    const asked = this.noteSaid(this.unsaid());
    const answers = this.answers.splice(0);
    for (const item of [...answers, ...asked]) await channel.put(item);
    let sentBytes = 0;
    for (let items; sentBytes < mostBytes && (items = this.dispatch.next(channel.roomBytes)).length > 0;) {
      for (const item of items) {
        if (item.type === 'data') sentBytes += item.bytes.length;
        await channel.put(item);
      }
    }
    const hasMore = this.dispatch.hasData || asked.some(({ type }) => type === 'ask');
    const needsAnswer =
      sentBytes > 0 || asked.some((item) => 'ref' in item) || answers.some(({ type }) => type === 'have');
    const ending = hasMore ? 'more' : needsAnswer || theirs === 'more' ? 'over' : 'last';
    await channel.put({ type: ending });
    await channel.flush();
    if (ending !== 'last') handOver(channel.stream);
    return ending;
  }

  private async listen(channel: Channel, first: Item[] = []): Promise<Ending> {
    for (let items = first; ; items = await channel.take()) {
      for (const item of items) {
        if (item.type === 'more' || item.type === 'over' || item.type === 'last') return item.type;
        await this.hear(item);
      }
    }
  }

  private async hear(item: Item): Promise<void> {
    const answer = await this.answerTo(item);
    if (answer !== null && this.answers.push(answer) > MOST_ANSWERS)
      throw new TransferError('The other station never gives the turn back');
  }

  private async answerTo(item: Item): Promise<Item | null> {
    switch (item.type) {
      case 'mail':
        return this.intake.begin(item);
      case 'data':
        return this.intake.add(item.bytes);
      case 'ask':
        return this.intake.standing(item.ref);
      case 'offer':
      case 'gone':
      case 'position':
        await this.party.note(item);
        return item.type === 'offer' ? { type: 'seen', ref: item.ref } : null;
      default:
        return this.dispatch.hear(item);
    }
  }
}
