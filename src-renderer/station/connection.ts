// The page's one link to the station.
import type { Command, Reply, ResultOf, StationEvent } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { applyEvent, toast, usePage } from './store.ts';

const RECONNECT_MS = 1000;
/** The station sends five pulses a second, so this long without one means that what is shown is stale. */
const SILENCE_MS = 4000;
const NOT_CONNECTED = 'The station is not connected';

const token = new URLSearchParams(location.search).get('token') ?? '';
const pending = new Map<number | null, (reply: Pick<Reply, 'result' | 'error'>) => void>();
let socket: WebSocket | null = null;
let nextId = 1;

export function apiUrl(path: string, query: Record<string, string> = {}): string {
  return `/api${path}?${new URLSearchParams({ ...query, token })}`;
}

export function connect(): void {
  const opened = new WebSocket(`ws://${location.host}${apiUrl('')}`);
  const drop = (): void => {
    if (socket !== opened) return;
    socket = null;
    opened.close();
    for (const settle of pending.values()) settle({ error: NOT_CONNECTED });
    pending.clear();
    usePage.setState({ isConnected: false });
    setTimeout(connect, RECONNECT_MS);
  };
  let silence = setTimeout(drop, SILENCE_MS);
  socket = opened;
  opened.addEventListener('close', drop);
  opened.addEventListener('message', ({ data }: MessageEvent<string>) => {
    clearTimeout(silence);
    silence = setTimeout(drop, SILENCE_MS);
    const message: StationEvent | Reply = JSON.parse(data);
    if (message.type !== 'reply') applyEvent(message);
    else {
      pending.get(message.id)?.(message);
      pending.delete(message.id);
    }
  });
}

/** Commands are never queued for later: one that keys the radio must not arrive after the operator has walked away. */
export function request<C extends Command>(command: C): Promise<ResultOf<C>> {
  return new Promise((resolve, reject) => {
    if (socket?.readyState !== WebSocket.OPEN) throw new Error(NOT_CONNECTED);
    pending.set(nextId, ({ result, error }) =>
      // oxlint-disable-next-line typescript/no-unsafe-type-assertion -- the station's answer to this very command
      error === undefined ? resolve(result as ResultOf<C>) : reject(new Error(error)),
    );
    socket.send(JSON.stringify({ id: nextId++, command }));
  });
}

export function showError(error: unknown): void {
  toast('bad', messageOf(error));
}

/** A command whose only answer of interest is a refusal. */
export function act(command: Command): void {
  request(command).catch(showError);
}

export function saveSettings(settings: Partial<Settings>): Promise<void> {
  return request({ type: 'changeSettings', settings });
}

export function change(settings: Partial<Settings>): void {
  saveSettings(settings).catch(showError);
}

export async function post<Answer>(path: string, file: File, query: Record<string, string> = {}): Promise<Answer> {
  const response = await fetch(apiUrl(path, { ...query, name: file.name }), { method: 'POST', body: file });
  const answer: Answer & { error?: string } = await response.json();
  if (!response.ok) throw new Error(answer.error ?? response.statusText);
  return answer;
}

export function upload(path: string, file: File): Promise<void> {
  return post<{ summary: string }>(path, file).then(({ summary }) => toast('plain', summary), showError);
}
