// Signals and measures for the tests and benchmarks of telex, NAVTEX and DSC.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readForModem } from '../../src-main/audio/recording.ts';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { resample } from '../../src-main/dsp/resampler.ts';
import { bitsOfSlots, slotsOfCall } from '../../src-main/modes/dsc/practice.ts';
import { DscReader } from '../../src-main/modes/dsc/reader.ts';
import { FskReceiver, readRecording } from '../../src-main/modes/fsk/receiver.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { ArqListener } from '../../src-main/modes/sitor/arq/listener.ts';
import { FecReader } from '../../src-main/modes/sitor/fec/reader.ts';
import { CHANNELS } from '../../src-shared/link.ts';
import { SHARED } from './programs.ts';

export const RATE_HZ = 12_000;
const WORDS =
  'GALE WARNING NORTH SOUTHWEST VEERING LATER ROUGH BUOY UNLIT WRECK KEEP CLEAR OF IN POSITION FOG PATCHES VESSELS QUAY JETTY EXERCISE ZONE CANCEL THIS MESSAGE'.split(
    ' ',
  );

/** Lines of words, with a number now and then. */
export function bulletin(length, seed = 1) {
  const random = new Random(seed);
  let text = '';
  for (let count = 1; text.length < length; count++)
    text += `${count % 12 === 0 ? Math.floor(random.between(1, 2400)) : random.pick(WORDS)}${count % 10 === 0 ? '\n' : ' '}`;
  return text.trim();
}

export const recording = (name) => readForModem(name, readFileSync(join(SHARED, 'recordings', name)));

export function joined(...parts) {
  const all = new Float32Array(parts.reduce((total, part) => total + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export const silence = (seconds) => new Float32Array(Math.round(seconds * RATE_HZ));
export const mixed = (a, b, gain = 1) => a.map((sample, at) => sample + gain * (b[at] ?? 0));

/** With two seconds of noise before and after. */
export function onAir(samples, snrDb, { channel = 'awgn', offsetHz = 0, seed = 1 } = {}) {
  const path = { ...CHANNELS[channel], snrDb, offsetHz, seed, bandwidthHz: 3000 };
  return applyChannel(joined(silence(2), samples, silence(2)), RATE_HZ, path);
}

/** Keyed by other code than the product's. The centre, and the gain of each tone, may be functions of the time. */
export function keyed(bits, { baud = 100, shiftHz = 170, centreHz = () => 1700, gain = () => 1 } = {}) {
  let turns = 0;
  return Float32Array.from({ length: Math.floor((bits.length * RATE_HZ) / baud) }, (_, at) => {
    const seconds = at / RATE_HZ;
    const bit = bits[Math.floor(seconds * baud)];
    turns += (centreHz(seconds) + (bit - 0.5) * shiftHz) / RATE_HZ;
    return gain(bit, seconds) * Math.sin(2 * Math.PI * turns);
  });
}

/** As the other sideband gives it: each frequency f below 3 kHz becomes 3 kHz − f. Its image lies above 3 kHz. */
export function otherSideband(samples) {
  const product = samples.map((sample, at) => 2 * sample * Math.cos((Math.PI * at) / 2));
  return resample(resample(product, RATE_HZ, 6400), 6400, RATE_HZ);
}

export const dscSignal = (symbols, hz = 1700, dotBits = 200) => keyBits(bitsOfSlots(slotsOfCall(symbols), dotBits), hz);
export const broadcastsIn = (samples, options) => readRecording(samples, (emit) => new FecReader(emit, options));
export const callsIn = (samples) => readRecording(samples, (emit) => new DscReader(emit));
export const textIn = (samples) =>
  broadcastsIn(samples)
    .map(({ text }) => text)
    .join('\n');

/** A receiver with every reader, as a watch has it. */
export function watcher() {
  const found = { broadcasts: [], calls: [], overheard: [] };
  const receiver = new FskReceiver(() => [
    new FecReader((each) => found.broadcasts.push(each)),
    new DscReader((each) => found.calls.push(each)),
    new ArqListener((each) => found.overheard.push(each)),
  ]);
  return { receiver, found };
}

/** Characters wrong, lost or added. */
export function editDistance(a, b) {
  let row = Int32Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = new Int32Array(b.length + 1).fill(i, 0, 1);
    for (let j = 1; j <= b.length; j++)
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + Number(a[i - 1] !== b[j - 1]));
    row = next;
  }
  return row[b.length];
}
