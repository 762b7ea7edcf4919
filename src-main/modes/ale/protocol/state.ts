// What the protocol knows, what it is told and what it asks for.
import type { AleCallKind, AleLinkQuality, AleMessage, AleSettings } from '../../../../src-shared/ale.ts';
import type { SentFrame } from '../frame.ts';
import type { ComingFrame, HeardFrame } from '../receiver/framer.ts';

export interface AleLink {
  kind: AleCallKind;
  channelHz: number;
  isCaller: boolean;
  /** The address that the call went to. */
  called: string;
  /** The caller, or those who answered. Nobody answers an AllCall. */
  peers: string[];
  /** A call to this address carries a message within the link. */
  address: string;
}

export interface CallRequest {
  /** Comes back with the outcome. */
  id: number;
  to: string;
  amd?: string;
  /** Only this channel, instead of all in the order of their quality. */
  channelHz?: number;
  /** Concludes with TWAS: nobody answers, and no link is made. */
  isOneWay?: boolean;
}

/** `sent` is for what gets no answer by its nature. `refused` is the radio's or the guard's doing. */
export type Outcome = 'answered' | 'sent' | 'rejected' | 'unanswered' | 'busy' | 'refused' | 'cancelled';

export interface Job {
  /** Null for a sound. */
  call: CallRequest | null;
  /** Those still to be tried; null until it starts. */
  channelsHz: number[] | null;
  /** Those that have been put off once because they were in use. */
  busyHz: number[];
  /** What to report if no channel is left. */
  failure: Outcome;
}

export type Phase =
  /** `untilMs` ends the dwell. */
  | { name: 'scanning'; sinceMs: number; untilMs: number; hasPaused: boolean }
  | { name: 'tuning'; channelHz: number; untilMs: number; isForJob: boolean }
  | { name: 'listening'; sinceMs: number }
  | { name: 'sending'; untilMs: number; purpose: Purpose }
  | { name: 'awaitingResponse'; untilMs: number; responders: string[] }
  | { name: 'awaitingSlot'; atMs: number; response: SentFrame; offer: Offer }
  | { name: 'awaitingAcknowledgment'; untilMs: number; offer: Offer }
  | { name: 'linked' };

/** The link that a call offers, and when the last slot for responses ends. */
export interface Offer {
  link: AleLink;
  slotsEndMs: number;
}

export type Purpose =
  | { name: 'call' | 'sound' | 'termination' }
  /** It was stopped, and the link is to end. */
  | { name: 'stopped' }
  | { name: 'response'; offer: Offer }
  | { name: 'acknowledgment'; link: AleLink };

export interface AleState {
  settings: AleSettings;
  nowMs: number;
  /** Where the radio was last tuned; null if that failed. */
  channelHz: number | null;
  /** The channel that was scanned last. */
  scanIndex: number;
  phase: Phase;
  link: AleLink | null;
  /** When the link last carried a frame. */
  activeMs: number;
  /** A data mode has the channel, so ALE is silent and the link does not time out. */
  isHeld: boolean;
  /** The first is the one in hand. */
  jobs: Job[];
  soundedMs: number;
  qualities: AleLinkQuality[];
  /** For the choice of a slot. */
  seed: number;
}

/** What the receiver hears at this moment. */
export interface Ear {
  hearsTones: boolean;
  isDeciding: boolean;
  coming: ComingFrame | null;
  /** With any kind of signal, since `listen`. Null until that can be told. */
  isBusy: boolean | null;
}

export type AleCommand =
  | ({ type: 'call' } & CallRequest)
  | { type: 'sound' }
  /** Ends the link, and cancels every call and sound. */
  | { type: 'end' }
  | { type: 'hold'; isHeld: boolean }
  | { type: 'configure'; settings: AleSettings }
  /** The replies to `tune` and `transmit`. */
  | { type: 'tuned'; channelHz: number; isDone: boolean }
  | { type: 'sent'; isDone: boolean };

export type AleEvent = AleCommand | { type: 'tick'; nowMs: number; ear: Ear } | { type: 'frame'; frame: HeardFrame };

export type UnlinkReason = 'ended' | 'endedByPeer' | 'idle';

export type AleAction =
  | { type: 'tune'; channelHz: number }
  /** Start judging afresh whether the channel is busy. */
  | { type: 'listen' }
  | { type: 'transmit'; channelHz: number; frame: SentFrame; words: number[] }
  | { type: 'stopSending' }
  | { type: 'linked'; link: AleLink }
  | { type: 'unlinked'; link: AleLink; reason: UnlinkReason }
  /** Once for each call. */
  | { type: 'outcome'; id: number; outcome: Outcome }
  | { type: 'heard'; channelHz: number; frame: HeardFrame }
  | { type: 'lqa'; quality: AleLinkQuality }
  /** `from` is null if the sender's address was lost. */
  | {
      type: 'message';
      from: string | null;
      to: string;
      channelHz: number;
      message: Extract<AleMessage, { text: string }>;
    };

/** One event's work: a copy of the state, whose fields are replaced and never changed in place. */
export interface Turn extends AleState {
  actions: AleAction[];
}
