// A PACTOR link with no knowledge of time or sound: packets and words in, and out.
import type { LinkEvent, ModemCommand } from '../../link/modem.ts';
import { LINGERING_CYCLES, MAX_ENTRIES, MAX_SILENT_CYCLES } from '../choices.ts';
import { endPayload } from '../one/frames.ts';
import { ReceiverOne, SenderOne } from '../one/rules.ts';
import { breakInFormat, describe, type Format, type Packet, type Protocol, type Word } from '../packet.ts';
import { IDLE } from '../text/characters.ts';
import { ackFor, ReceiverThree, SenderThree } from '../three/rules.ts';
import { greetingFrom, GreetingReader } from './greeting.ts';
import { charactersIn, Inbox } from './inbox.ts';
import { Outbox } from './outbox.ts';
import type { Hearing, ReceiverRules, SenderRules } from './rules.ts';

/** `yielding` has heard CS3, and takes the turn back unless the packet behind it can be read. */
export type Role = 'sending' | 'receiving' | 'yielding';
/** `offering` lasts until the first packet is answered, and `upgrading` from a grant until PACTOR-III is heard. */
export type Stage = 'offering' | 'upgrading' | 'settled';

export interface Connection {
  me: string;
  /** Null for the station that was called. */
  to: string | null;
  /** The highest that this station offers or grants. */
  protocol: Protocol;
  /** As the answer to the call set it. */
  speed: number;
}

/** So many cycles after CS3 with no sign of a break-in packet, it was not one. */
const YIELDING_CYCLES = 3;

export class Arq {
  role: Role;
  stage: Stage = 'offering';
  protocol: Protocol = 1;
  /** Set once, at the end. */
  outcome: { error: string | null } | null = null;
  private readonly connection: Connection;
  private readonly emit: (event: LinkEvent) => void;
  private readonly outbox: Outbox;
  private readonly inbox = new Inbox();
  private readonly greeting = new GreetingReader();
  /** A caller can send text with its greeting, before the link is up. */
  private readonly early: Uint8Array[] = [];
  /** PACTOR-I's are kept, for when an upgrade comes to nothing. */
  private readonly first: { sender: SenderOne; receiver: ReceiverOne };
  private sender: SenderRules;
  /** Null while sending, unless a CS3 is in doubt. */
  private receiver: ReceiverRules | null;
  private lastRead: Packet | null = null;
  /** Of the last packet read, taken or held off: it may come again. */
  private wasBreakIn = false;
  private offers: boolean;
  private isUp = false;
  private wishes = { hold: false, handOver: false, takeOver: false, end: false };
  private counts = { sendings: 0, repeats: 0, silent: 0, yielding: 0 };
  private speedText = '';

  constructor(connection: Connection, emit: (event: LinkEvent) => void) {
    const { me, to, speed, protocol } = connection;
    this.connection = connection;
    this.emit = emit;
    this.role = to === null ? 'receiving' : 'sending';
    this.offers = protocol === 3;
    this.outbox = new Outbox(to === null ? '' : greetingFrom(me));
    this.first = { sender: new SenderOne(speed, false), receiver: new ReceiverOne(speed, false) };
    this.sender = this.first.sender;
    this.receiver = to === null ? this.first.receiver : null;
  }

  /** Of our next packet. */
  get counter(): number {
    return this.outbox.counter;
  }

  /** What the other station's next packet may be, the likeliest first. */
  get expected(): Format[] {
    const formats = this.receiver?.expected ?? [];
    const breakIns = this.protocol === 3 ? [breakInFormat(3)] : formats.map(({ speed }) => breakInFormat(1, speed));
    if (this.role === 'yielding') return breakIns;
    return this.wasBreakIn ? [...formats, ...breakIns] : formats;
  }

  command(command: ModemCommand): void {
    if (command.type === 'write') this.outbox.queue.add(command.bytes);
    else if (command.type === 'hold') this.wishes.hold = command.isHeld;
    else if (command.type === 'end') this.wishes.end = true;
    else this.wishes[command.type] = (this.role === 'sending') === (command.type === 'handOver');
  }

  nextPacket(): Packet {
    if (this.counts.sendings++ > 0) this.counts.repeats++;
    const packet = this.outbox.packet ?? this.makePacket();
    this.report(packet.format);
    return packet;
  }

  /** The answer to our packet, if one was heard. `cycles` is the time that both took, in short cycles. */
  hearWord(word: Word | null, cycles: number): void {
    // CS3 shows nothing until its packet has been read.
    this.countSilence(word === null || word === 'cs3' ? cycles : 0, 'the other station is no longer heard');
    if (word === null) return;
    if (word === 'grant3' || word === 'grant2') {
      this.hearGrant(word);
      return;
    }
    if (this.stage === 'upgrading') this.stage = 'settled';
    if (word === 'cs3') {
      this.role = 'yielding';
      this.receiver ??= this.sender.reversed();
      this.counts.yielding = 0;
      return;
    }
    this.receiver = null;
    const verdict = this.sender.hear(word, this.outbox.counter);
    if (verdict === 'repack') this.outbox.packet = null;
    else if (verdict === 'acknowledged') this.acknowledge();
  }

  /** Gives the answer. It is null if there is to be none, or if this station is now to send. */
  hearPacket(hearing: Hearing, cycles: number): Word | null {
    const { packet } = hearing;
    if (this.lastRead?.isEnd === true) return this.linger(hearing, this.lastRead);
    this.countSilence(packet === null ? cycles : 0, 'no packet has got through for a minute');
    if (packet !== null) return this.read(packet, hearing);
    if (this.role === 'yielding' && hearing.header === null && ++this.counts.yielding >= YIELDING_CYCLES)
      this.role = 'sending';
    if (this.outcome !== null || this.role === 'sending') return null;
    return this.stage === 'upgrading' ? 'grant3' : this.receiver!.miss(hearing);
  }

  private makePacket(): Packet {
    const { outbox, wishes, stage } = this;
    const { format } = this.sender;
    const isEnd = wishes.end && outbox.isEmpty && this.isUp && !format.isBreakIn;
    const packet = outbox.make(format, { takesData: stage !== 'upgrading', handsOver: wishes.handOver && !isEnd });
    if (stage === 'offering') packet.wantsMore = this.offers;
    if (isEnd && format.protocol === 1) packet.bytes = endPayload(this.peer, format.speed);
    packet.isEnd = isEnd;
    return packet;
  }

  private get peer(): string {
    return this.connection.to ?? this.greeting.call ?? '';
  }

  private hearGrant(word: Word): void {
    const isGranted = word === 'grant3';
    if (this.stage === 'offering' && this.offers && isGranted) {
      this.first.sender.skip();
      this.stage = 'upgrading';
      this.acknowledge();
      this.speak(3, new SenderThree(1, false));
    } else if (this.stage === 'offering') {
      // PACTOR-II is not spoken here, so the offer is withdrawn.
      this.offers = false;
      this.outbox.packet = null;
    } else if (this.stage === 'upgrading' && this.counts.sendings >= MAX_ENTRIES) {
      this.stage = 'settled';
      this.speak(1, this.first.sender);
    }
  }

  private speak(protocol: Protocol, sender: SenderRules): void {
    this.protocol = protocol;
    this.sender = sender;
    this.outbox.packet = null;
  }

  private acknowledge(): void {
    const { isEnd } = this.outbox.packet!;
    this.outbox.acknowledge();
    this.counts.sendings = 0;
    if (this.stage === 'offering') this.stage = 'settled';
    this.comeUp();
    this.report(this.sender.format);
    if (isEnd) this.outcome ??= { error: null };
  }

  private read(packet: Packet, hearing: Hearing): Word | null {
    if (this.role === 'yielding') this.yieldTurn();
    this.wasBreakIn = packet.format.isBreakIn;
    const standing = this.inbox.classify(packet);
    const characters = charactersIn(packet);
    if (standing === 'gap') return this.goDown('a packet was lost for good, so the data would have had a gap');
    if (characters === null) return this.goDown('the other station uses a compression that is not known');
    if (this.stage === 'upgrading' && standing === 'new') this.settle(packet.format.protocol);
    if (standing === 'again') this.counts.repeats++;
    else this.counts.repeats += hearing.copies - 1;
    const isSure = standing === 'new' || hearing.copies === 1;
    const breaksIn = isSure && this.wantsTurn(packet, characters);
    const hasText = characters.some((character) => character !== IDLE);
    if (this.wishes.hold && standing === 'new' && hasText && !breaksIn) return this.receiver!.refuse();

    this.lastRead = packet;
    if (this.stage === 'offering') this.stage = this.offers && packet.wantsMore ? 'upgrading' : 'settled';
    const bytes = this.inbox.add(packet, characters);
    this.deliver(this.connection.to === null ? this.greeting.read(bytes) : bytes);
    this.report(packet.format);
    if (breaksIn) return this.takeTurn(packet);
    const word = this.receiver!.accept(packet, hearing, isSure ? standing : 'unsure');
    if (this.stage !== 'upgrading') return word;
    this.first.receiver.skip();
    return 'grant3';
  }

  private settle(protocol: Protocol): void {
    this.stage = 'settled';
    this.protocol = protocol;
    if (protocol === 3) this.receiver = new ReceiverThree(1);
  }

  private deliver(bytes: Uint8Array): void {
    if (bytes.length > 0) this.early.push(bytes);
    this.comeUp();
    if (this.isUp) for (const each of this.early.splice(0)) this.emit({ type: 'data', bytes: each });
  }

  private wantsTurn({ format, asksBreakIn, wantsMore, isEnd }: Packet, characters: number[]): boolean {
    const { wishes, outbox } = this;
    if (!this.isUp || format.isBreakIn || isEnd) return false;
    const isDry = characters.at(-1) === IDLE && !wantsMore;
    // Two stations that each wait for the other to read would otherwise wait for ever.
    return asksBreakIn || wishes.takeOver || (outbox.isEmpty ? wishes.end && isDry : isDry || wishes.hold);
  }

  private takeTurn(packet: Packet): null {
    this.sender = this.receiver!.reversed(packet);
    this.receiver = null;
    this.outbox.counter = 0;
    this.turn('sending');
    return null;
  }

  private yieldTurn(): void {
    // A QRT that is answered with a break-in is not accepted, and is sent again later.
    this.outbox.packet!.isEnd = false;
    this.acknowledge();
    this.inbox.restart();
    this.turn('receiving');
  }

  private turn(role: Role): void {
    this.role = role;
    this.wishes.handOver = this.wishes.takeOver = false;
    if (this.isUp) this.emit({ type: 'turn', isSending: role === 'sending' });
  }

  /** After QRT. In PACTOR-III the sender closes with a marker, which has the next counter's header. */
  private linger(hearing: Hearing, end: Packet): Word | null {
    const isMarker = hearing.packet === null && hearing.header?.parity === (end.counter + 1) % 2;
    this.counts.silent = hearing.packet === null ? this.counts.silent + 1 : 0;
    if (isMarker || this.counts.silent >= LINGERING_CYCLES) {
      const { unsentBytes } = this.outbox;
      this.goDown(
        unsentBytes === 0 ? null : `the other station ended the link with ${unsentBytes} bytes still to send`,
      );
    }
    return end.format.protocol === 3 ? ackFor(end.counter + Number(isMarker)) : this.receiver!.refuse();
  }

  private countSilence(cycles: number, error: string): void {
    this.counts.silent = cycles === 0 ? 0 : this.counts.silent + cycles;
    if (this.counts.silent >= MAX_SILENT_CYCLES)
      this.goDown(this.isUp ? error : 'the call was answered, but no link came of it');
  }

  private comeUp(): void {
    const isKnown = this.connection.to === null ? this.greeting.call !== null : this.outbox.hasGreeted;
    if (this.isUp || this.stage !== 'settled' || !isKnown) return;
    this.isUp = true;
    this.counts.repeats = 0;
    this.emit({ type: 'up', peer: this.peer, mode: `pactor${this.protocol}` });
    this.emit({ type: 'turn', isSending: this.role === 'sending' });
  }

  private report(format: Format): void {
    const { takenBytes, acknowledgedBytes } = this.outbox;
    const text = describe(format);
    if (text !== this.speedText) this.emit({ type: 'speed', text });
    this.speedText = text;
    if (this.isUp) this.emit({ type: 'progress', takenBytes, acknowledgedBytes, repeats: this.counts.repeats });
  }

  /** After an error it falls silent: any word could be taken for an acknowledgement. */
  private goDown(error: string | null): null {
    this.outcome ??= { error };
    return null;
  }
}
