// However the process is told to end, or fails, the station is closed first, and so the radio unkeyed.
import { within } from '../../src-shared/errors.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
const CLOSE_TIMEOUT_MS = 3000;

export function closeOnEveryWayOut(close: () => Promise<void>, exit: (code: number) => void): void {
  const leave = (code: number): void => {
    within(CLOSE_TIMEOUT_MS, 'The station did not close in time', close()).then(
      () => exit(code),
      (error: unknown) => {
        console.error(error);
        exit(1);
      },
    );
  };
  for (const signal of SIGNALS) process.on(signal, () => leave(0));
  // Unhandled rejections come here too.
  process.on('uncaughtException', (error) => {
    leave(1);
    console.error(error);
  });
}
