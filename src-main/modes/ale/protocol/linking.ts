// The making and the ending of a link.
import type { AleCallKind } from '../../../../src-shared/ale.ts';
import { IN_LINK } from '../addresses.ts';
import type { HeardFrame } from '../receiver/framer.ts';
import { carryOn } from './jobs.ts';
import { ownFrame, transmit } from './radio.ts';
import type { AleLink, Turn, UnlinkReason } from './state.ts';

export function linkOf(turn: Turn, kind: AleCallKind, called: string, peers: string[], isCaller: boolean): AleLink {
  return {
    kind,
    called,
    peers,
    isCaller,
    channelHz: turn.channelHz!,
    address: kind === 'individual' ? peers[0]! : IN_LINK,
  };
}

/** A handshake within a link only keeps it alive. */
export function enterLink(turn: Turn, link: AleLink): void {
  turn.activeMs = turn.nowMs;
  if (turn.link !== null) return;
  turn.link = link;
  turn.actions.push({ type: 'linked', link });
}

export function leaveLink(turn: Turn, reason: UnlinkReason): void {
  if (turn.link !== null) turn.actions.push({ type: 'unlinked', link: turn.link, reason });
  turn.link = null;
  turn.isHeld = false;
}

/** One of many who were called goes quietly, for its TWAS would collide with the others'. */
export function terminate(turn: Turn, reason: UnlinkReason): void {
  const { link } = turn;
  leaveLink(turn, reason);
  if (link === null || (link.kind !== 'individual' && !link.isCaller)) carryOn(turn);
  else {
    const to = link.kind === 'individual' ? link.address : link.called;
    transmit(turn, ownFrame(turn, [to], 'TWAS'), { name: 'termination' });
  }
}

/** A frame to us, under TWAS, from one of the link's stations. */
export function hearTermination(turn: Turn, { conclusion }: HeardFrame): void {
  const link = turn.link!;
  const peers = link.peers.filter((peer) => peer !== conclusion?.address);
  if (peers.length > 0) turn.link = { ...link, peers };
  else {
    leaveLink(turn, 'endedByPeer');
    carryOn(turn);
  }
}
