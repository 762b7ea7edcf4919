// Table A-II of MIL-STD-188-141B, by the test of A.4.2.3.
import { mean } from '../../src-main/dsp/statistics.ts';
import { STANDARD_CHANNELS, STANDARD_SHARES, standardTrial } from '../support/ale.ts';
import { printTable } from './measuring.ts';

let seed = 1000;

/** `files` is the number of calls a figure. */
export function ale({ files }) {
  const times = [];
  function share(conditions, dwellMs) {
    const linked = Array.from({ length: files }, () => standardTrial(conditions, dwellMs, seed++)).filter(Boolean);
    times.push(...linked);
    return `${Math.round((100 * linked.length) / files)} %`;
  }
  const rows = Object.entries(STANDARD_CHANNELS).flatMap(([name, { snrsDb, belowDb, ...propagation }]) =>
    snrsDb.map((standardDb, row) => {
      const conditions = { ...propagation, snrDb: standardDb - belowDb };
      // The standard shifts the frequency on the fading channels only.
      const shifted = name === 'awgn' ? '' : share({ ...conditions, offsetHz: 60 }, 200);
      const shares = [share(conditions, 500), share(conditions, 200), shifted];
      console.error(`${name} at ${conditions.snrDb} dB: ${shares.join(' ')}`);
      return [name, standardDb, conditions.snrDb, `${100 * STANDARD_SHARES[row]} %`, ...shares];
    }),
  );
  const header = ['Channel', "Standard's SNR", 'SNR tried', 'Required', '2 a second', '5 a second', '5, 60 Hz off'];
  printTable(`ALE's linking probability, from ${files} calls each`, header, rows);
  console.log(`\nSeconds to link: ${mean(times).toFixed(1)} on average, ${Math.max(...times).toFixed(1)} at most`);
}
