import { openModem } from '../../src-main/modes/registry.ts';

export const randomBytes = (length, random) => Uint8Array.from({ length }, () => 256 * random.uniform());

/** Modems on the test's own thread, for simulated time. */
export const modemsHere = { open: openModem, close: async () => {} };

export function runUntil(trial, condition, limitSeconds) {
  while (!condition()) {
    if (trial.seconds > limitSeconds) throw new Error(`Not within ${limitSeconds} s: ${condition}`);
    trial.step();
  }
}

/** Each station writes its bytes as soon as the link is up, and the caller ends it when it has all. */
export function exchange(trial, out, back, limitSeconds) {
  const { caller, called } = trial;
  caller.onEvent = ({ type }) => type === 'up' && caller.modem.command({ type: 'write', bytes: out });
  called.onEvent = ({ type }) => type === 'up' && called.modem.command({ type: 'write', bytes: back });
  const count = (terminal) => terminal.received.reduce((total, bytes) => total + bytes.length, 0);
  runUntil(
    trial,
    () => caller.error !== undefined || (count(caller) >= back.length && count(called) >= out.length),
    limitSeconds,
  );
  const { seconds } = trial;
  caller.modem.command({ type: 'end' });
  runUntil(trial, () => caller.error !== undefined && called.error !== undefined, limitSeconds + 120);
  const isExact = Buffer.concat(called.received).equals(out) && Buffer.concat(caller.received).equals(back);
  return { isExact, errors: [caller.error, called.error], seconds };
}
