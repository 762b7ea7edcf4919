// Every fault, in every mode, on every kind of key.
import { FAULTS, isPossible, MODES, strike, WIRINGS } from '../support/key-faults.ts';
import { onEveryCore, printTable } from './measuring.ts';

export async function key() {
  const [modes, wirings] = [Object.keys(MODES), Object.keys(WIRINGS)];
  const rows = [];
  for (const fault of Object.keys(FAULTS)) {
    const cells = [];
    for (const wiring of wirings) {
      const results = await onEveryCore(
        modes.filter((mode) => isPossible(mode, wiring, fault)),
        async (mode) => ({ mode, ...(await strike(mode, wiring, fault)) }),
      );
      const timeOf = ({ unkeyedMs, alarmMs }) => unkeyedMs ?? alarmMs ?? Infinity;
      const worst = results.toSorted((a, b) => timeOf(a) - timeOf(b)).at(-1);
      const alarms = results.filter(({ unkeyedMs }) => unkeyedMs === null).length;
      cells.push(worst ? `${timeOf(worst)} (${worst.mode}${alarms > 0 ? `; ${alarms} still keyed` : ''})` : '');
      console.error(`${fault}, ${wiring}: ${cells.at(-1)}`);
    }
    rows.push([fault, ...cells]);
  }
  printTable('From the fault to the unkey, or else to the alarm: ms, in the slowest mode', ['Fault', ...wirings], rows);
}
