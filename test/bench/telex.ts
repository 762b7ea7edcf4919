// The figures of docs/sitor.md, navtex.md and dsc.md.
import { writeFileSync } from 'node:fs';
import { formatWav } from '../../src-main/audio/wav.ts';
import { withHeadroom } from '../../src-main/dsp/channel.ts';
import { resample } from '../../src-main/dsp/resampler.ts';
import { routineCall } from '../../src-main/modes/dsc/practice.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { transfer } from '../../src-main/modes/link/trial.ts';
import { openModem } from '../../src-main/modes/registry.ts';
import { navtexBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { startFldigi } from '../support/fldigi.ts';
import { bandOf, noiseOf, otherSignals } from '../support/other-signals.ts';
import { lacks, scratchFolder } from '../support/programs.ts';
import {
  bulletin,
  callsIn,
  dscSignal,
  editDistance,
  joined,
  onAir,
  RATE_HZ,
  textIn,
  watcher,
} from '../support/telex.ts';
import { decodeArguments, printTable, timed } from './measuring.ts';

const percent = (part, whole) => `${((100 * part) / whole).toFixed(2)} %`;
const messageOf = (seed, length = 500) => `ZCZC EA01\n${bulletin(length, seed)}\nNNNN`;
const seedsOf = (count) => Array.from({ length: count }, (_, index) => index + 1);
const conditions = (channel, ...snrs) => snrs.map((snrDb) => [channel, snrDb]);

function modeB({ files }) {
  const rows = [...conditions('awgn', -7, -8, -9, -10), ...conditions('poor', 0, -5), ...conditions('good', 0)].map(
    ([channel, snrDb]) => {
      let [errors, characters] = [0, 0];
      for (const seed of seedsOf(files)) {
        const text = messageOf(seed);
        errors += editDistance(
          text,
          textIn(onAir(keyBits(navtexBits(text), 800 + ((137 * seed) % 1600)), snrDb, { channel, seed })),
        );
        characters += text.length;
      }
      return [channel, snrDb, characters, percent(errors, characters)];
    },
  );
  printTable('Mode B', ['Channel', 'SNR, dB', 'Characters', 'Wrong, lost or added'], rows);
}

/** Errors in the stretch of `printed` that is most like the text: fldigi also prints what it makes of noise. */
function errorsWithin(text, printed) {
  let row = new Int32Array(printed.length + 1);
  for (let i = 1; i <= text.length; i++) {
    const next = new Int32Array(printed.length + 1).fill(i, 0, 1);
    for (let j = 1; j <= printed.length; j++)
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + Number(text[i - 1] !== printed[j - 1]));
    row = next;
  }
  return Math.min(...row);
}

async function againstFldigi() {
  if (lacks('fldigi', 'Xvfb', 'paplay')) return;
  await using fldigi = await startFldigi('NAVTEX', 1700);
  const body = bulletin(500).replaceAll('\n', ' ');
  const rows = [];
  for (const [channel, snrDb] of [...conditions('awgn', 10, -3, -5, -7), ...conditions('poor', 0)]) {
    const air = onAir(keyBits(navtexBits(`ZCZC EA01\n${body}\nNNNN`)), snrDb, { channel });
    const texts = [textIn(air), await fldigi.read(air)];
    rows.push([channel, snrDb, ...texts.map((text) => percent(errorsWithin(body, text), body.length))]);
  }
  printTable(`The same ${body.length} characters`, ['Channel', 'SNR, dB', 'Sparks', 'fldigi'], rows);
}

function modeA({ files }) {
  const rows = [...conditions('awgn', 30, 0, -5, -7), ...conditions('poor', 10, 0)].map(([channel, snrDb]) => {
    const total = { characters: 0, seconds: 0, errors: 0, broken: 0 };
    for (const seed of seedsOf(snrDb === 30 ? 1 : files)) {
      const text = bulletin(500, seed);
      const { received, seconds, error } = transfer(Buffer.from(text), {
        mode: 'sitor-a',
        seed,
        snrDb,
        channel,
        offsetHz: 20,
      });
      total.characters += received.length;
      total.seconds += seconds;
      total.errors += editDistance(error === null ? text : text.slice(0, received.length), received.toString());
      total.broken += Number(error !== null);
    }
    return [
      channel,
      snrDb,
      total.characters,
      (total.characters / total.seconds).toFixed(2),
      total.errors,
      total.broken,
    ];
  });
  printTable('Mode A', ['Channel', 'SNR, dB', 'Characters', 'A second', 'Wrong, unnoticed', 'Links lost'], rows);
}

function dsc({ files }) {
  const rows = [...conditions('awgn', -7, -8, -9, -10), ...conditions('poor', 0, -5)].map(([channel, snrDb]) => {
    const verdicts = seedsOf(5 * files).flatMap((seed) => {
      const symbols = routineCall(String(200_000_000 + 1_234_567 * seed).slice(0, 9), '002320001', 8_291_000);
      const air = onAir(dscSignal(symbols, 800 + ((137 * seed) % 1600), 20), snrDb, { channel, seed });
      return callsIn(air).map((call) => String(call.symbols) === String(symbols));
    });
    const right = verdicts.filter(Boolean).length;
    return [channel, snrDb, 5 * files, right, verdicts.length - right];
  });
  printTable('DSC', ['Channel', 'SNR, dB', 'Sent', 'Read', 'Read wrongly'], rows);
}

function cpuSecondsOf(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function* hourOfNoise() {
  for (const seed of seedsOf(120)) yield ['noise', noiseOf(seed)];
}

function falseAlarms(title, band) {
  const { receiver, found } = watcher();
  let [answers, seconds, reading, answering] = [0, 0, 0, 0];
  const modem = openModem(
    { mode: 'sitor-a', me: '002320001', to: null, leadMs: 50, ofdmExtension: 4 },
    () => answers++,
  );
  for (const [, air] of band) {
    reading += cpuSecondsOf(() => receiver.hear(air));
    answering += cpuSecondsOf(() => modem.hear(air));
    seconds += air.length / RATE_HZ;
  }
  receiver.end();
  for (const each of Object.values(found).flat()) console.error(each);
  printTable(
    `An hour of ${title}`,
    ['Messages', 'DSC calls', 'Mode A overheard', 'Answered', 'Core, readers', 'Core, awaiting a call'],
    [
      [
        ...Object.values(found).map(({ length }) => length),
        answers,
        percent(reading, seconds),
        percent(answering, seconds),
      ],
    ],
  );
}

function speed() {
  using folder = scratchFolder();
  const air = [];
  transfer(Buffer.from(bulletin(3900)), { mode: 'sitor-a', seed: 1, snrDb: 10, channel: 'awgn' }, (block) =>
    air.push(block),
  );
  const signals = {
    navtex: onAir(keyBits(navtexBits(messageOf(1, 4000))), 0),
    dsc: onAir(joined(...Array(65).fill(dscSignal(routineCall('005030001', '002320001', 8_291_000)))), 0),
    'sitor-a': joined(...air.slice(0, 60_000), joined(...air.slice(60_000))),
  };
  const rows = Object.entries(signals).map(([mode, samples]) => {
    const seconds = samples.length / RATE_HZ;
    const speeds = [12_000, 48_000].map((rateHz) => {
      writeFileSync(folder.file('in.wav'), formatWav(resample(withHeadroom(samples), RATE_HZ, rateHz), rateHz));
      return Math.round(seconds / timed(process.execPath, decodeArguments(mode, [folder.file('in.wav')])).cpuSeconds);
    });
    return [mode, Math.round(seconds), ...speeds];
  });
  printTable(
    'sparks decode: seconds of audio for each of CPU time',
    ['Mode', 'File, s', 'At 12 kHz', 'At 48 kHz'],
    rows,
  );
}

export const TELEX_SECTIONS = {
  'sitor-b': modeB,
  fldigi: againstFldigi,
  'sitor-a': modeA,
  dsc,
  'telex-noise': () => falseAlarms('noise', hourOfNoise()),
  'telex-others': () => falseAlarms('other modes', bandOf(otherSignals(), 3600)),
  'telex-speed': speed,
};
