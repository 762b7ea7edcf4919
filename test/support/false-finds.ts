// Both halves of the watch, the ear and the wait for a call in any mode, on audio that is not meant for them.
import { openModem } from '../../src-main/modes/registry.ts';
import { openEar } from '../../src-main/modes/watch/ear.ts';
import { bandOf, noiseOf, otherSignals } from './other-signals.ts';

const BLOCK_SAMPLES = 240;
const MMSI = '235099876';
const NAMES = [
  { mode: 'ofdm', me: MMSI },
  { mode: 'pactor3', me: 'MABC' },
  { mode: 'sitor-a', me: MMSI },
];

/** Every message, call and answer in `[name, samples]` pieces. An alarm comes only with a message or a call. */
export function findsIn(pieces) {
  const finds = [];
  let playing = '';
  const note = ({ type }) =>
    ['broadcast', 'dsc', 'called', 'burst'].includes(type) && finds.push(`${type} in ${playing}`);
  const ear = openEar({ dialHz: 0, identities: [MMSI] }, note);
  const modem = openModem(
    { ...NAMES[0], to: null, leadMs: 60, ofdmExtension: 4, watch: { names: NAMES, isMute: false } },
    note,
  );
  for (const [name, samples] of pieces) {
    playing = name;
    for (let at = 0; at < samples.length; at += BLOCK_SAMPLES)
      for (const half of [ear, modem]) half.hear(samples.slice(at, at + BLOCK_SAMPLES));
  }
  ear.command({ dialHz: null });
  return finds;
}

function* noise(seconds) {
  for (let seed = 1; seed <= seconds / 30; seed++) yield [`noise ${seed}`, noiseOf(seed)];
}

/** In so many seconds of each. */
export const falseFinds = (seconds) => ({
  Noise: findsIn(noise(seconds)),
  'Other modes': findsIn(bandOf(otherSignals(), seconds)),
});
