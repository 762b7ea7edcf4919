// The API's WebSockets. A station that nobody is watching does not transmit.
import { WebSocketServer, type WebSocket } from 'ws';
import { commandSchema, requestSchema, type Reply, type StationEvent } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Station } from '../station/station.ts';
import { explain } from '../store/failures.ts';

/** Room for the ids of a million contacts. */
const MAX_REQUEST_BYTES = 8 << 20;
/** A tablet that has gone out of range closes nothing, and is noticed by its silence. */
const PING_MS = 2000;
const MISSED_PINGS = 2;
/** Time for a page that was closed in good order to be loaded again. */
const RELOAD_GRACE_MS = 5000;
const ABNORMAL_CLOSURE = 1006;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

async function answer(station: Station, text: string): Promise<Reply> {
  const request = requestSchema.safeParse(parseJson(text));
  if (!request.success)
    return { type: 'reply', id: null, error: 'A request is JSON: {"id": 1, "command": {"type": ...}}' };
  const { id } = request.data;
  const command = commandSchema.safeParse(request.data.command);
  if (!command.success) return { type: 'reply', id, error: command.error.issues[0]?.message ?? 'Bad command' };
  try {
    return { type: 'reply', id, result: await station.execute(command.data) };
  } catch (error) {
    if (!(error instanceof InputError)) console.error(error);
    return { type: 'reply', id, error: explain(error) };
  }
}

export class Sockets {
  readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_REQUEST_BYTES });
  private readonly station: Station;
  private readonly missedPings = new Map<WebSocket, number>();
  private readonly pinger = setInterval(() => this.ping(), PING_MS);
  private grace: NodeJS.Timeout | undefined;

  constructor(station: Station) {
    this.station = station;
    station.on('event', this.broadcast);
  }

  accept(socket: WebSocket): void {
    clearTimeout(this.grace);
    this.missedPings.set(socket, 0);
    socket.on('pong', () => this.missedPings.set(socket, 0));
    socket.on('message', (data: Buffer) => {
      void answer(this.station, data.toString()).then((reply) => socket.send(JSON.stringify(reply)));
    });
    socket.on('error', () => socket.terminate());
    socket.on('close', (code) => {
      if (!this.missedPings.delete(socket) || this.missedPings.size > 0) return;
      this.grace = setTimeout(() => this.station.loseScreen(), code === ABNORMAL_CLOSURE ? 0 : RELOAD_GRACE_MS);
    });
    socket.send(JSON.stringify({ type: 'snapshot', snapshot: this.station.snapshot() } satisfies StationEvent));
  }

  close(): void {
    clearInterval(this.pinger);
    clearTimeout(this.grace);
    this.station.off('event', this.broadcast);
    for (const socket of this.missedPings.keys()) socket.terminate();
    this.missedPings.clear();
  }

  private readonly broadcast = (event: StationEvent): void => {
    const json = JSON.stringify(event);
    for (const socket of this.missedPings.keys()) socket.send(json);
  };

  private ping(): void {
    for (const [socket, missed] of this.missedPings) {
      this.missedPings.set(socket, missed + 1);
      if (missed >= MISSED_PINGS) socket.terminate();
      else socket.ping();
    }
  }
}
