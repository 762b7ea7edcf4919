// The SNR at which half of the simulated files decode, for us and for jt9 on the same files.
import { mkdirSync, writeFileSync } from 'node:fs';
import { formatWav } from '../../src-main/audio/wav.ts';
import { applyChannel, withHeadroom } from '../../src-main/dsp/channel.ts';
import { packMessage } from '../../src-main/modes/ftx/message/message.ts';
import { PROTOCOLS } from '../../src-main/modes/ftx/protocol.ts';
import { renderSlot } from '../../src-main/modes/ftx/waveform.ts';
import { lacks, run, scratchFolder } from '../support/programs.ts';
import { jt9On, printTable, sparksOn, wavsIn } from './measuring.ts';
import { plotCurves } from './plot.ts';

/** `near` is where the search starts for jt9, by mode. */
const CHANNELS = [
  { name: 'white noise', dopplerHz: 0, delayMs: 0, near: { ft8: -21, ft4: -18 } },
  { name: '0.5 Hz, 1 ms', dopplerHz: 0.5, delayMs: 1, near: { ft8: -20, ft4: -16 } },
  { name: '10 Hz, 3 ms', dopplerHz: 10, delayMs: 3, near: { ft8: -16, ft4: -14 } },
];
/** ft8sim's spread is four standard deviations, and that of ITU-R F.1487, which `sparks channel` follows, two. */
const FT8SIM_SPREAD_RATIO = 0.5;
const MAX_SNR_DB = 0;

/** Sets of files at each SNR, made when first asked for. */
function simulation(mode, source, { dopplerHz, delayMs }, count, text = 'K1ABC W9XYZ EN37') {
  const folder = scratchFolder();
  function filesAt(snrDb) {
    const path = folder.file(String(snrDb));
    if (mkdirSync(path, { recursive: true }) === undefined) return wavsIn(path);
    if (source === 'ft8sim') run('ft8sim', [text, 1500, 0, dopplerHz, delayMs, count, snrDb], { cwd: path });
    else {
      const clean = renderSlot(PROTOCOLS[mode], packMessage(text).payload, 1500, 12_000);
      for (let file = 1; file <= count; file++) {
        const channel = {
          snrDb,
          bandwidthHz: 2500,
          dopplerHz: dopplerHz * FT8SIM_SPREAD_RATIO,
          delayMs,
          offsetHz: 0,
          seed: file + 1000 * (100 + snrDb),
        };
        writeFileSync(
          `${path}/000000_${String(file).padStart(6, '0')}.wav`,
          formatWav(withHeadroom(applyChannel(clean, 12_000, channel)), 12_000),
        );
      }
    }
    return wavsIn(path);
  }

  /** Goes outward in steps of 1 dB until the fraction decoded has passed `low` on one side and `high` on the other. */
  async function curve(decoder, startDb, { extra = [], low = 0.5, high = 0.5 } = {}) {
    const fractions = new Map();
    async function fractionAt(snrDb) {
      if (!fractions.has(snrDb))
        fractions.set(
          snrDb,
          (await decoder(mode, filesAt(snrDb), extra)).filter((decode) => decode.text === text).length / count,
        );
      return fractions.get(snrDb);
    }
    for (let snrDb = startDb; (await fractionAt(snrDb)) >= low;) snrDb--;
    for (let snrDb = startDb; (await fractionAt(snrDb)) < high && snrDb < MAX_SNR_DB;) snrDb++;
    const points = [...fractions].toSorted(([a], [b]) => a - b);
    const above = points.findIndex(([, fraction]) => fraction >= 0.5);
    const threshold =
      above < 1 ? NaN : points[above][0] - (points[above][1] - 0.5) / (points[above][1] - points[above - 1][1]);
    return { points, threshold: threshold.toFixed(1) };
  }
  return { filesAt, curve, [Symbol.dispose]: folder[Symbol.dispose] };
}

const sourceFor = (mode) => (mode === 'ft8' ? 'ft8sim' : 'channel');

export async function sensitivity({ files, plot }) {
  if (lacks('jt9', 'ft8sim')) return;
  const rows = [];
  const panels = [];
  const ends = plot === undefined ? {} : { low: 0.2, high: 0.8 };
  for (const mode of ['ft8', 'ft4']) {
    for (const channel of CHANNELS) {
      using set = simulation(mode, sourceFor(mode), channel, files);
      const [sparks, jt9] = [
        await set.curve(sparksOn, channel.near[mode] - 1, ends),
        await set.curve(jt9On, channel.near[mode], ends),
      ];
      rows.push([mode.toUpperCase(), channel.name, sparks.threshold, jt9.threshold]);
      panels.push({
        title: `${mode.toUpperCase()}, ${channel.name}`,
        curves: { Sparks: sparks.points, jt9: jt9.points },
      });
    }
  }
  printTable(`SNR in dB at which half decode, ${files} files a point`, ['Mode', 'Channel', 'Sparks', 'jt9'], rows);
  const caption = 'Share of files decoded against SNR in 2500 Hz (dB)';
  const look = { caption, columns: 3, levels: [0, 0.5, 1], label: (share) => `${100 * share}%` };
  if (plot !== undefined) writeFileSync(plot, plotCurves(panels, look));
}

/** FT4's files come from our own channel, so it must be shown to be as hard as ft8sim's. */
export async function channelCheck({ files }) {
  if (lacks('jt9')) return;
  const rows = [];
  for (const channel of CHANNELS) {
    using set = simulation('ft8', 'channel', channel, files);
    rows.push([channel.name, (await set.curve(jt9On, channel.near.ft8)).threshold]);
  }
  printTable(
    "jt9's FT8 threshold on files from our channel, to compare with that on ft8sim's",
    ['Channel', 'jt9'],
    rows,
  );
}

export async function aPriori({ files }) {
  if (lacks('jt9', 'ft8sim')) return;
  const [myCall, both] = [
    ['--my-call', 'K1ABC'],
    ['--my-call', 'K1ABC', '--dx-call', 'W9XYZ'],
  ];
  const jt9Knows = (state) => ['-c', 'K1ABC', '-x', 'W9XYZ', '-Q', String(state), '-f', '1500'];
  const rows = [];
  for (const [mode, channel, text, known, ours, theirs, gainDb] of [
    ['ft8', CHANNELS[0], 'K1ABC W9XYZ EN37', 'my call', myCall, jt9Knows(0), 1],
    ['ft8', CHANNELS[0], 'K1ABC W9XYZ -10', 'both calls', both, jt9Knows(1), 2],
    ['ft8', CHANNELS[0], 'K1ABC W9XYZ RRR', 'all', both, jt9Knows(3), 2],
    ['ft8', CHANNELS[1], 'K1ABC W9XYZ RRR', 'all', both, jt9Knows(3), 3],
    ['ft4', CHANNELS[0], 'K1ABC W9XYZ RRR', 'all', both, jt9Knows(3), 2],
    ['ft4', CHANNELS[1], 'K1ABC W9XYZ RRR', 'all', both, jt9Knows(3), 3],
  ]) {
    using set = simulation(mode, sourceFor(mode), channel, files, text);
    const startDb = channel.near[mode] - gainDb;
    const [sparks, jt9] = [
      await set.curve(sparksOn, startDb - 2, { extra: ours }),
      await set.curve(jt9On, startDb, { extra: theirs }),
    ];
    rows.push([mode.toUpperCase(), channel.name, text, known, sparks.threshold, jt9.threshold]);
  }
  printTable(
    `A-priori thresholds in dB, ${files} files a point`,
    ['Mode', 'Channel', 'Message', 'Known', 'Sparks', 'jt9'],
    rows,
  );
}

export function reports({ files }) {
  if (lacks('ft8sim')) return;
  const truths = [-20, -16, -12, -8, -4, 0];
  const rows = [
    ['ft8', CHANNELS[0]],
    ['ft8', CHANNELS[1]],
    ['ft4', CHANNELS[0]],
  ].map(([mode, channel]) => {
    using set = simulation(mode, sourceFor(mode), channel, files);
    const cells = truths.map((snrDb) => {
      const errors = sparksOn(mode, set.filesAt(snrDb)).map(({ snr }) => snr - snrDb);
      const share = errors.filter((error) => Math.abs(error) <= 1).length / errors.length;
      return errors.length === 0
        ? ''
        : `${(errors.reduce((a, b) => a + b) / errors.length).toFixed(1)} (${(100 * share).toFixed(0)} %)`;
    });
    return [`${mode.toUpperCase()}, ${channel.name}`, ...cells];
  });
  printTable('Mean error of the reported SNR in dB, and the share within 1 dB', ['True SNR', ...truths], rows);
}
