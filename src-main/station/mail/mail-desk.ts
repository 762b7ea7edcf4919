// The station's mail: wires the mailroom to the courier, the ship's position and the crew's ports.
import type { Duplex } from 'node:stream';
import { messageOf } from '../../../src-shared/errors.ts';
import type { MailState } from '../../../src-shared/mail/mailbox.ts';
import type { Problem } from '../../../src-shared/station-state.ts';
import { Mailroom, queueFor } from '../../mail/on-board/mailroom.ts';
import { emptyTally } from '../../mail/on-board/sparks-exchange.ts';
import { exchangeWithWinlink, type WinlinkVisit } from '../../mail/on-board/winlink-exchange.ts';
import { answerTelnet } from '../../mail/winlink/telnet.ts';
import type { LinkStream } from '../../modes/link/stream.ts';
import { Coasts, type KeyedCoast } from '../../store/mail/coasts.ts';
import { PRIORITIES } from '../../store/mail/parcels.ts';
import type { Desk, DeskHost } from '../desk.ts';
import { practiceCoast } from '../practice/coast-mail.ts';
import { warningOf } from '../problems.ts';
import { Courier, NO_COAST } from './courier.ts';
import { CrewPorts } from './crew-ports.ts';
import { callSignIn } from './errands.ts';
import { Navigator } from './navigator.ts';
import { RadioCaller } from './radio-caller.ts';
import { Sessions } from './sessions.ts';

export class MailDesk implements Desk {
  readonly host: DeskHost;
  readonly room: Mailroom;
  readonly coasts: Coasts;
  readonly sessions: Sessions;
  readonly navigator: Navigator;
  readonly radio: RadioCaller;
  readonly courier: Courier;
  private readonly ports: CrewPorts;
  private readonly answering = new Set<Promise<void>>();
  /** Read from the database only when that changes. */
  private known = { queued: 0, isAlerting: false, hasCoasts: false, dataVersion: -1 };
  private gateway: ((stream: LinkStream) => void) | null = null;

  constructor(host: DeskHost) {
    this.host = host;
    this.room = new Mailroom(host.database);
    this.coasts = new Coasts(host.database);
    this.sessions = new Sessions(this.room.accounts);
    this.navigator = new Navigator(host);
    this.radio = new RadioCaller(host, this.coasts, this.navigator);
    const { room, radio, navigator } = this;
    this.courier = new Courier(host, {
      room,
      radio,
      navigator,
      coasts: () => this.reachable(),
      isAlerting: () => this.known.isAlerting,
    });
    this.ports = new CrewPorts(room, {
      bridge: (socket, destination) => this.courier.carry(socket, destination),
      winlink: (socket) => this.answerWinlink(socket, answerTelnet(socket)),
    });
    room.on('change', () => this.refresh());
    room.on('posted', () => this.courier.ask({ isByUser: true }));
    radio.onTraffic = ({ name, call }): void => {
      host.notify(`${name || call} has mail for this ship`);
      if (this.courier.isArmed && !radio.hasRadio) this.courier.ask({ isFetching: true });
    };
    this.flush();
    void this.apply();
  }

  get isPractice(): boolean {
    return this.host.hardware().source === 'practice' && (this.host.choosesPractice() || !this.known.hasCoasts);
  }

  /** The crew's own programs, and an alert, need no screen. */
  get runsUnattended(): boolean {
    return this.known.isAlerting || this.host.settings().servesMail;
  }

  get state(): MailState {
    const { queued, isAlerting } = this.known;
    return { isPractice: this.isPractice, ...this.courier.state, queued, isAlerting, fix: this.navigator.fix };
  }

  get problems(): (Problem | null)[] {
    return [this.alarm, ...[this.navigator.warning, ...this.ports.warnings].map(warningOf)];
  }

  private get alarm(): Problem | null {
    const { isAlerting, hasCoasts } = this.known;
    const remedy = hasCoasts ? 'Press Send and fetch on the Mail screen.' : `${NO_COAST}.`;
    const isStuck = isAlerting && !(hasCoasts && this.courier.isArmed);
    return isStuck ? { level: 'alarm', text: `A security alert has not been sent. ${remedy}` } : null;
  }

  hear(samples: Float32Array): void {
    if (this.host.ale().dial === null) this.radio.hear(samples);
  }

  tick(): void {
    this.courier.tick();
  }

  apply(): Promise<void> {
    this.navigator.apply(this.host.settings());
    return this.ports.apply(this.host.settings());
  }

  /** Finds mail from `sparks mail queue`, or left at the last stop. It goes by internet, or by an armed radio. */
  flush(): void {
    const dataVersion = Number(this.host.database.pragma('data_version', { simple: true }));
    const { queued, dataVersion: before } = this.known;
    if (dataVersion === before) return;
    this.known.dataVersion = dataVersion;
    this.refresh();
    if (this.known.queued > queued && this.known.hasCoasts) this.courier.ask({});
  }

  /** For a gateway, whose calls are all its own. */
  answerWith(answer: (stream: LinkStream) => void): void {
    this.gateway = answer;
  }

  takeCall(stream: LinkStream): boolean {
    const isWinlink = this.host.settings().answersWinlink && this.host.hardware().source === 'air';
    if (this.gateway !== null) this.gateway(stream);
    else if (isWinlink) this.answerWinlink(stream, Promise.resolve({ theirCall: stream.peer }));
    return this.gateway !== null || isWinlink;
  }

  async close(): Promise<void> {
    this.room.removeAllListeners();
    await Promise.all([this.courier.close(), this.ports.close(), this.navigator.close(), ...this.answering]);
  }

  private reachable(): KeyedCoast[] {
    return [...this.coasts.list(), ...(this.isPractice ? [practiceCoast(this.host.settings())] : [])];
  }

  private refresh(): void {
    const { parcels } = this.room;
    const real = parcels.waiting(queueFor(false));
    const waiting = [...real, ...parcels.waiting(queueFor(true))];
    this.known = {
      ...this.known,
      queued: new Set(waiting.map(({ mailId }) => mailId)).size,
      isAlerting: real.some(({ priority }) => priority === PRIORITIES.alert),
      hasCoasts: this.coasts.list().length > 0,
    };
    this.host.emit({ type: 'mailChanged' });
  }

  private answerWinlink(stream: Duplex, login: Promise<Pick<WinlinkVisit, 'theirCall' | 'reader'>>): void {
    const { host, room } = this;
    const done = login
      .then((them) => {
        const me = {
          myCall: callSignIn(host.settings()),
          grid: host.settings().myGrid,
          secret: '',
          tally: emptyTally(),
        };
        return exchangeWithWinlink(room, stream, { ...me, ...them, isCaller: false, isRelay: false });
      })
      .catch((error: unknown) => {
        stream.destroy();
        host.notify(`A Winlink call failed: ${messageOf(error)}`);
      })
      .finally(() => this.answering.delete(done));
    this.answering.add(done);
  }
}
