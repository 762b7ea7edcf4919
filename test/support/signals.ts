// Simulated slots.
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { runJob } from '../../src-main/modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../../src-main/modes/ftx/decoder/hypotheses.ts';
import { Listener } from '../../src-main/modes/ftx/listener.ts';
import { packMessage } from '../../src-main/modes/ftx/message/message.ts';
import { PROTOCOLS } from '../../src-main/modes/ftx/protocol.ts';
import { audioStartSeconds, Waveform } from '../../src-main/modes/ftx/waveform.ts';

const RATE_HZ = 12_000;
const NOISE_RMS = 0.01;

/** Noise and the given signals, each `{ text, hz, snr, dt, doppler, delay, from, to }`, the last two in seconds. */
export function slotOf(mode, signals, seed = 1) {
  const protocol = PROTOCOLS[mode];
  const random = new Random(seed);
  const slot = Float32Array.from({ length: protocol.slotSeconds * RATE_HZ }, () => NOISE_RMS * random.gaussian());
  for (const [index, { text, hz, snr, dt = 0, doppler = 0, delay = 0, from = 0, to = Infinity }] of signals.entries()) {
    const path = {
      snrDb: 200,
      bandwidthHz: 2500,
      dopplerHz: doppler,
      delayMs: delay,
      offsetHz: 0,
      seed: 1000 * seed + index,
    };
    const samples = applyChannel(new Waveform(protocol, packMessage(text).payload, hz).render(RATE_HZ), RATE_HZ, path);
    const amplitude = NOISE_RMS * Math.sqrt((2 * 2500) / (RATE_HZ / 2)) * 10 ** (snr / 20);
    const start = Math.round((audioStartSeconds(protocol) + dt) * RATE_HZ);
    for (let at = from * RATE_HZ; at < Math.min(slot.length, to * RATE_HZ); at++)
      slot[at] += amplitude * (samples[at - start] ?? 0);
  }
  return slot;
}

/** Noise with steady and drifting carriers, and static crashes. */
export function clutterOf(mode, seed) {
  const slot = slotOf(mode, [], seed);
  const random = new Random(seed + 500_000);
  for (let carrier = 0; carrier < 4; carrier++) {
    const [hz, drift, amplitude] = [
      random.between(300, 2800),
      random.between(-2, 2) * (carrier % 2),
      NOISE_RMS * 10 ** random.between(-1.3, 0.7),
    ];
    for (let at = 0; at < slot.length; at++)
      slot[at] += amplitude * Math.sin((2 * Math.PI * (hz + (drift * at) / RATE_HZ) * at) / RATE_HZ);
  }
  for (let crash = 0; crash < 25; crash++) {
    const [start, length, size] = [
      Math.floor(random.between(0, slot.length - 1500)),
      10 ** random.between(0.5, 3),
      NOISE_RMS * random.between(3, 25),
    ];
    for (let at = 0; at < length; at++) slot[start + at] += size * random.gaussian() * (1 - at / length);
  }
  return slot;
}

export function hear(mode, samples, { depth = 'deep', ...knowledge } = {}) {
  const listener = new Listener();
  listener.book.prefer(knowledge.myCall ?? '', knowledge.dxCall ?? '');
  return listener.read([...runJob({ mode, depth, samples, knowledge: { ...NO_KNOWLEDGE, ...knowledge } })], 0);
}

export function textsOf(messages) {
  return messages.map(({ text }) => text).toSorted((a, b) => a.localeCompare(b));
}

/** The decoder as a service in this thread, for tests on simulated time. */
export async function decodeHere(job, onDecode) {
  await Promise.resolve();
  const decodes = [...runJob({ ...job, depth: 'fast' })];
  for (const decode of decodes) onDecode?.(decode);
  return decodes;
}
