// The entry of the process that `LastUnkey` keeps.
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../src-shared/errors.ts';
import { monotonicMs } from '../dsp/monotonic.ts';
import { openDialect } from './dialects.ts';
import type { Will } from './last-unkey.ts';
import { sharedPort, SerialLink, type LineFormat } from './serial-link.ts';

const RETRY_MS = 250;
/** How long it tries once the station has gone, and how long a stalled one may keep a port from it. */
const PATIENCE_MS = 5000;

const stationPid = process.ppid;
let will: Will | null = null;
let expiry: NodeJS.Timeout | undefined;
let work = Promise.resolve();

const isStalled = (): boolean => process.connected && monotonicMs() >= (will?.permitUntilMs ?? Infinity);

/** Returns what went wrong, or null. */
async function unkey({ settings, keyPort }: Will): Promise<{ cause: string; isPortShut: boolean } | null> {
  let link: SerialLink | undefined;
  const linkTo = (path: string, format: LineFormat): SerialLink => (link = new SerialLink(path, format, sharedPort));
  const dialect = keyPort === null ? openDialect(settings, linkTo) : null;
  try {
    if (keyPort !== null) {
      await linkTo(keyPort.path, keyPort.format).opened;
      await link?.raise(null);
    }
    await dialect?.setPtt(false);
    if (await dialect?.readPtt()) throw new Error('the radio says that it is still transmitting');
    return null;
  } catch (error) {
    return { cause: messageOf(error), isPortShut: link !== undefined && link.problem !== null };
  } finally {
    await dialect?.close();
    await link?.close();
  }
}

async function unkeyWhile(isNeeded: (triedMs: number) => boolean): Promise<void> {
  const startMs = monotonicMs();
  for (let tries = 0; isNeeded(monotonicMs() - startMs); tries++) {
    if (will?.isKeyed !== true) return;
    const failure = await unkey(will);
    if (failure === null) return;
    if (tries === 0)
      console.error(
        `sparks: the radio may still be keyed (${failure.cause}). Check it now, and switch it off if it is.`,
      );
    // The system then frees the port, and lowers its lines.
    if (failure.isPortShut && isStalled() && monotonicMs() - startMs > PATIENCE_MS) process.kill(stationPid, 'SIGKILL');
    await sleep(RETRY_MS);
  }
}

async function watchOver(): Promise<void> {
  // If it is this process that was held up, a newer permit is waiting to be read.
  await turn();
  await unkeyWhile(isStalled);
}

async function carryOutWill(): Promise<void> {
  await unkeyWhile((triedMs) => triedMs < PATIENCE_MS);
  if (will?.rigctldPid) process.kill(will.rigctldPid, 'SIGKILL');
}

process.on('message', (message: Will) => {
  will = message;
  clearTimeout(expiry);
  if (!will.isKeyed || will.permitUntilMs === null) return;
  // A timer can be a millisecond early.
  expiry = setTimeout(() => (work = work.then(watchOver)), Math.max(0, will.permitUntilMs - monotonicMs()) + 2);
});
process.on('disconnect', () => void work.then(carryOutWill).finally(() => process.exit()));
// A service manager signals every process at once, and this one must be the last to go.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const) process.on(signal, () => {});
// The terminal may have gone with the station.
process.stderr.on('error', () => {});
