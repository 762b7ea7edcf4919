// What a protocol's control signals mean to the station that sends packets, and which the other station answers with.
import type { Format, Packet, Word } from '../packet.ts';

/** What the receiver made of one packet's time. */
export interface Hearing {
  packet: Packet | null;
  /** How many copies were added to read it, or have been so far. */
  copies: number;
  /** PACTOR-III's header, if there is no doubt about it. `parity` is the counter's low bit, likewise. */
  header: { format: Format; parity: number | null } | null;
  /** The SNR of a symbol, as a ratio, sampled over tones and time. */
  snrs: Float32Array;
}

/** `repack` sends the same counter in another format. */
export type Verdict = 'acknowledged' | 'repeat' | 'repack';

export interface SenderRules {
  readonly format: Format;
  hear(word: Word, counter: number): Verdict;
  /** For after the other station's break-in. */
  reversed(): ReceiverRules;
}

export interface ReceiverRules {
  /** The likeliest first. */
  readonly expected: Format[];
  /** A packet that is read only with the help of older copies, and is not new, may not be the one that was just sent. */
  accept(packet: Packet, hearing: Hearing, standing: 'new' | 'again' | 'unsure'): Word;
  /** For a good packet that cannot be taken yet. */
  refuse(): Word;
  miss(hearing: Hearing): Word;
  /** For breaking in on this good packet. */
  reversed(packet: Packet): SenderRules;
}
