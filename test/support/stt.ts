// Speech from espeak-ng, band-limited by SoX, and STT under it.
import { readFileSync } from 'node:fs';
import { readForModem } from '../../src-main/audio/recording.ts';
import { noiseRms, powerWhileOn } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { modulate } from '../../src-main/modes/stt/modulator.ts';
import { readStt } from '../../src-main/modes/stt/receiver.ts';
import { toHex } from '../../src-main/modes/stt/rx37/code.ts';
import { run, scratchFolder } from './programs.ts';

const TALK = `Good evening to everyone on the repeater. The wind has backed to the south west, and the barometer is
  falling slowly. I moved the aerial to the chimney on Monday, so tell me how you read me now. Back to you, over.`;
/** Low and high voices. */
const VOICES = ['en-gb', 'de', 'en-us+f3', 'en-gb+m3'];
/** A fourth-order high pass at 300 Hz, as in a radio's speech amplifier. */
const FM_FILTER = ['highpass', 300, 'highpass', 300, 'lowpass', 3000, 'lowpass', 3000];

export function speakTo(file, voice = VOICES[0]) {
  run('espeak-ng', ['-v', voice, '-w', file, TALK]);
}

/** About a minute, with a power of 1 while someone speaks. */
export function fmSpeech() {
  using folder = scratchFolder();
  const files = VOICES.map((voice) => folder.file(`${voice}.wav`));
  VOICES.forEach((voice, index) => speakTo(files[index], voice));
  run('sox', ['-R', ...files, '-r', 12_000, folder.file('fm.wav'), 'gain', -6, ...FM_FILTER]);
  const samples = readForModem('speech', readFileSync(folder.file('fm.wav')));
  const rms = Math.sqrt(powerWhileOn(samples, 12_000));
  return samples.map((sample) => sample / rms);
}

/** In place. `snrDb` is the speech's, in 3 kHz. */
export function addSpeechAndNoise(samples, speech, snrDb, random) {
  const rms = noiseRms(1, snrDb, 3000, 12_000);
  const from = Math.floor(random.between(0, speech.length));
  for (let at = 0; at < samples.length; at++)
    samples[at] += speech[(from + at) % speech.length] + rms * random.gaussian();
  return samples;
}

/** Frames of so many data bytes, ten to a transmission, 26 dB under the speech. `distort` acts on the signal alone. */
export function trial({ speech, speed, snrDb, frames, dataBytes, seed = 1, clockPpm = 0, distort = (each) => each }) {
  const random = new Random(seed);
  const byte = () => Math.floor(random.between(0, 256));
  const tally = { sent: 0, received: 0, wrong: 0 };
  while (tally.sent < frames) {
    const packets = Array.from({ length: 10 }, () => Uint8Array.of(0xfa, ...Array.from({ length: dataBytes }, byte)));
    const signal = distort(modulate(packets, speed, 10 ** (-26 / 20), 12_000 * (1 - clockPpm / 1e6)));
    const samples = new Float32Array(signal.length + 6000);
    samples.set(signal, Math.floor(random.between(0, 6000)));
    const sent = new Set(packets.map(toHex));
    const heard = readStt(addSpeechAndNoise(samples, speech, snrDb, random));
    const received = heard.filter(({ packet }) => sent.delete(toHex(packet))).length;
    tally.sent += packets.length;
    tally.received += received;
    tally.wrong += heard.length - received;
  }
  return tally;
}

/** A sound card's coupling capacitor. */
export function highPass(cornerHz) {
  return (samples) => {
    let level = 0;
    return samples.map((sample) => sample - (level += ((2 * Math.PI * cornerHz) / 12_000) * (sample - level)));
  };
}

/** Minute by minute, with the noise from far under the speech to far over it. */
export function framesFromNothing(receiver, speech, minutes) {
  const random = new Random(5);
  return Array.from({ length: minutes }, (_, minute) =>
    receiver.push(addSpeechAndNoise(new Float32Array(60 * 12_000), speech, [23, 60, 40, -10][minute % 4], random)),
  ).flat();
}
