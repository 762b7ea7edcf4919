// What the courier may go to a coast station for.
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { InputError } from '../../../src-shared/errors.ts';
import type { MailState } from '../../../src-shared/mail/mailbox.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import { Tunnel } from '../../mail/bridge/tunnel.ts';
import { queueFor, type Mailroom } from '../../mail/on-board/mailroom.ts';
import { emptyTally, exchangeWithGateway } from '../../mail/on-board/sparks-exchange.ts';
import { exchangeWithWinlink, isForWinlinkPeer, WINLINK_PEER } from '../../mail/on-board/winlink-exchange.ts';
import { BY_TCP, type Medium } from '../../mail/transfer/channel.ts';
import { callGateway } from '../../mail/transfer/handshake.ts';
import { logInByTelnet } from '../../mail/winlink/telnet.ts';
import { LinkStream } from '../../modes/link/stream.ts';
import type { KeyedCoast } from '../../store/mail/coasts.ts';
import { isPracticeCoast } from '../practice/coast-mail.ts';
import type { DeskHost } from '../desk.ts';
import type { Navigator } from './navigator.ts';

export interface Errand {
  isFor(coast: KeyedCoast): boolean;
  run(stream: Duplex, medium: Medium, coast: KeyedCoast): Promise<void>;
  /** In words, once it is over. */
  outcome(): string;
}

/** A program often connects again at once. */
const LINGER_MS = 5000;
const MOST_WAITING = 32;

export function callSignIn(settings: Settings): string {
  const call = ownName(settings) || settings.shipCall;
  if (call === '') throw new InputError('enter your call sign under Settings');
  return call;
}

export function hasWorkFor(room: Mailroom, coast: KeyedCoast): boolean {
  const { call, protocol } = coast;
  const waiting = room.parcels.waiting(queueFor(isPracticeCoast(coast)), protocol === 'winlink' ? WINLINK_PEER : call);
  if (protocol === 'winlink-peer')
    return waiting.some(({ cover }) => cover.to.some((to) => isForWinlinkPeer(call, to)));
  return waiting.length > 0 || room.mails.holders().includes(call);
}

export class MailErrand implements Errand {
  /** Ask each gateway for mail, even with nothing to send. */
  isFetching = false;
  private readonly host: DeskHost;
  private readonly room: Mailroom;
  private readonly navigator: Navigator;
  private readonly tally = emptyTally();
  private hasAskedWinlink = false;
  private transfer: { progress: NonNullable<MailState['progress']>; stream: Duplex } | null = null;

  constructor(host: DeskHost, room: Mailroom, navigator: Navigator) {
    this.host = host;
    this.room = room;
    this.navigator = navigator;
  }

  /** What waits in the modem has not gone yet, and may be all of a short mail. */
  get progress(): MailState['progress'] {
    if (this.transfer === null) return null;
    const { progress, stream } = this.transfer;
    const waitingBytes = progress.mailId !== null && stream instanceof LinkStream ? stream.unacknowledgedBytes : 0;
    return { ...progress, doneBytes: Math.max(0, progress.doneBytes - waitingBytes) };
  }

  isFor(coast: KeyedCoast): boolean {
    const mayHoldMail = coast.protocol === 'sparks' || (coast.protocol === 'winlink' && !this.hasAskedWinlink);
    return (this.isFetching && mayHoldMail) || hasWorkFor(this.room, coast);
  }

  async run(stream: Duplex, medium: Medium, coast: KeyedCoast): Promise<void> {
    const { host, room, tally } = this;
    const settings = host.settings();
    const myCall = callSignIn(settings);
    const onProgress = (progress: NonNullable<MailState['progress']>): void =>
      void (this.transfer = { progress, stream });
    const visit = { myCall, theirCall: coast.call, secret: coast.secret, tally, onProgress };
    try {
      if (coast.protocol === 'sparks') {
        const wishes = {
          limitBytes: 1000 * settings.largeMailKb,
          fix: settings.sendsPosition ? this.navigator.fix : null,
        };
        await exchangeWithGateway(room, stream, { ...visit, ...wishes, medium, isPractice: isPracticeCoast(coast) });
        return;
      }
      const login = medium === BY_TCP ? await logInByTelnet(stream, myCall) : {};
      const roles = { isCaller: true, isRelay: coast.protocol === 'winlink' };
      await exchangeWithWinlink(room, stream, {
        ...visit,
        ...login,
        ...roles,
        grid: settings.myGrid,
        onNotice: (text) => host.notify(text),
      });
      this.hasAskedWinlink ||= roles.isRelay;
    } finally {
      this.transfer = null;
    }
  }

  outcome(): string {
    const { sent, received, refused, offered } = this.tally;
    const counts = Object.entries({ sent, received, refused, 'waiting ashore': offered }).filter(
      ([, count]) => count > 0,
    );
    return counts.map(([word, count]) => `${count} ${word}`).join(', ') || 'No new mail';
  }
}

export class BridgeErrand implements Errand {
  private readonly host: DeskHost;
  private readonly waiting: { socket: Socket; destination: string }[] = [];
  private tunnel: Tunnel | null = null;

  constructor(host: DeskHost) {
    this.host = host;
  }

  get isWaiting(): boolean {
    return this.waiting.length > 0;
  }

  add(socket: Socket, destination: string): void {
    if (this.tunnel !== null) this.tunnel.carry(socket, destination);
    else if (this.waiting.length < MOST_WAITING) this.waiting.push({ socket, destination });
    else socket.resetAndDestroy();
  }

  /** Unlike mail, a connection does not wait for a later try. */
  turnAway(): void {
    for (const { socket } of this.waiting.splice(0)) socket.resetAndDestroy();
  }

  /** So that mail can have the link. */
  finishSoon(): void {
    this.tunnel?.end();
    this.tunnel = null;
  }

  isFor(coast: KeyedCoast): boolean {
    return this.isWaiting && coast.protocol === 'sparks' && !isPracticeCoast(coast);
  }

  async run(stream: Duplex, medium: Medium, { secret }: KeyedCoast): Promise<void> {
    const hello = { call: callSignIn(this.host.settings()), purpose: 'bridge' as const, isUrgent: false, items: [] };
    const tunnel = new Tunnel(await callGateway(stream, medium, secret, hello));
    let linger: NodeJS.Timeout | undefined;
    tunnel.onRefusal = (reason): void => this.host.notify(`The bridge closed a connection: ${reason}`);
    tunnel.onIdle = (): void => {
      clearTimeout(linger);
      linger = setTimeout(() => tunnel.isIdle && this.finishSoon(), LINGER_MS);
    };
    this.tunnel = tunnel;
    for (const { socket, destination } of this.waiting.splice(0))
      if (!socket.destroyed) tunnel.carry(socket, destination);
    tunnel.onIdle();
    try {
      await tunnel.run();
    } finally {
      tunnel.onIdle = (): void => {};
      clearTimeout(linger);
      this.tunnel = null;
    }
  }

  outcome(): string {
    return 'The bridge is closed';
  }
}
