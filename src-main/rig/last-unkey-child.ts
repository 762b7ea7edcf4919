// The entry of the process that `LastUnkey` keeps.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Will } from './last-unkey.ts';

const TRIES = 20;
const RETRY_MS = 250;

let will: Will | null = null;

async function carryOut({ settings, isKeyed, rigctldPid }: Will): Promise<void> {
  if (isKeyed) {
    const { openDialect } = await import('./dialects.ts');
    const { SerialLink } = await import('./serial-link.ts');
    const dialect = openDialect(settings, (path, format) => new SerialLink(path, format));
    for (let tries = 0; tries < TRIES; tries++) {
      if (
        await dialect?.setPtt(false).then(
          () => true,
          () => false,
        )
      )
        break;
      await sleep(RETRY_MS);
    }
  }
  if (rigctldPid !== null) process.kill(rigctldPid, 'SIGKILL');
}

process.on('message', (message: Will) => (will = message));
process.on('disconnect', () => void (will === null ? Promise.resolve() : carryOut(will)).finally(() => process.exit()));
// A service manager signals every process at once, and this one must be the last to go.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => {});
