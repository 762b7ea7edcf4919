import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyChannel } from '../../src-main/dsp/channel.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { formatFrame, parseFrame } from '../../src-main/modes/ale/frame-text.ts';
import { frameWords } from '../../src-main/modes/ale/frame.ts';
import { AleReceiver, readRecording } from '../../src-main/modes/ale/receiver/receiver.ts';
import { renderWords } from '../../src-main/modes/ale/waveform.ts';
import { slotsOf } from '../support/ale.ts';
import { jsonLines, lacksShared, scratchFolder, SHARED, sparks } from '../support/programs.ts';

const CALL = 'TO BOBCAT7 AMD "THE QUICK BROWN FOX" TIS TOM';
const audioOf = (text, scanningWords = 0, rateHz = 12_000) =>
  renderWords(frameWords(parseFrame(text), scanningWords), rateHz);
const through = (samples, channel) =>
  applyChannel(samples, 12_000, { bandwidthHz: 3000, seed: 1, dopplerHz: 0, delayMs: 0, offsetHz: 0, ...channel });
const textsIn = (samples) => readRecording(samples).map(formatFrame);

const RECORDINGS = {
  handshake: ['TO BOB TIS TOM', 'TO TOM TIS BOB', 'TO BOB TIS TOM'],
  'allcall-amd': ['TO @?@ FROM BAS AMD "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG" TWAS BAS'],
  // It begins inside a frame.
  'text-crc': [
    'TIS SHAEENQ2',
    expect.stringMatching(/^TO USMANQ7 DTM "WE ALSO PASSED MSG [^~]+" CRC DE05D0 OK TIS SHAEENQ2$/),
  ],
  'lqa-noisy': [
    'TO KWX57 LQA D87FFF TIS KWS95',
    'TO KWS95 LQA D87DA3 TIS KWX57',
    'TO KWX57 LQA D85F01 TIS KWS95',
    'TIS KWX57',
    'TO KWS95 TWAS KWX57',
  ],
  // The recording's list is a minimum, and lacks PLA, which is weak. It is read four times, at two word phases.
  'soundings-fading': 'JDG ICZ OFF JTY CRO PLA JDG ICZ MCC OFF JDG CRO'.split(' ').map((call) => `TWAS ${call}`),
};

test.skipIf(lacksShared())('real recordings give their frames and no others', () => {
  const files = Object.keys(RECORDINGS).map((name) => join(SHARED, `recordings/ale/${name}.wav`));
  const { stdout, status } = sparks(['decode', '--mode', 'ale', ...files]);
  expect([stdout.trimEnd().split('\n'), status]).toEqual([Object.values(RECORDINGS).flat(), 0]);
});

test('what sparks encodes it decodes', () => {
  using folder = scratchFolder();
  const file = folder.file('call.wav');
  sparks(['encode', '--mode', 'ale', '--scan', 2, '--rate', 11_025, '-o', file, CALL.toLowerCase()]);
  const [frame, ...others] = jsonLines(sparks(['decode', '--mode', 'ale', '--json', file]).stdout);
  expect([frame, frame.words.length, others]).toMatchObject([{ file, mode: 'ale', text: CALL, seconds: 0 }, 18, []]);
});

test.each([
  [-230, 3000],
  [60, -3000],
])('a call at -7 dB is read %d Hz off, with a clock %d ppm off, and measured', (offsetHz, ppm) => {
  const frames = readRecording(through(audioOf(CALL, 0, 12_000 * (1 + ppm / 1e6)), { snrDb: -7, offsetHz }));
  expect(frames.map(formatFrame)).toEqual([CALL]);
  expect(Math.abs(frames[0].snrDb + 7)).toBeLessThan(1.5);
  expect(Math.abs(frames[0].offsetHz - offsetHz)).toBeLessThan(12);
});

test('a call is read under a carrier 15 dB stronger, and through crashes of static', () => {
  const random = new Random(2);
  const clean = through(audioOf(CALL, 4), { snrDb: 0 });
  const whistling = clean.map((sample, index) => sample + 5.6 * Math.sin((2 * Math.PI * 1510 * index) / 12_000));
  const crashing = clean.map((sample, index) => sample + (index % 1100 < 120 ? 30 * random.gaussian() : 0));
  expect([textsIn(whistling), textsIn(crashing)]).toEqual([[CALL], [CALL]]);
});

test('a stronger frame that collides takes over', () => {
  const weak = audioOf('TO ANN TIS JOE', 8).map((sample) => 0.2 * sample);
  audioOf('TO BOB TIS TOM', 4).forEach((sample, index) => (weak[index + 17_000] += sample));
  expect(textsIn(weak)).toEqual(['TO ANN', 'TO BOB TIS TOM']);
});

test('tones are noticed within the shortest dwell, but not those of a slower mode', () => {
  const slow = Float32Array.from({ length: 2400 }, (_, index) => Math.sin(index * (index % 1200 < 600 ? 0.6 : 0.9)));
  const noticed = [through(audioOf(CALL).subarray(0, 2400), { snrDb: -5 }), through(slow, { snrDb: 10 })].map(
    (samples) => {
      const receiver = new AleReceiver(() => {});
      receiver.push(samples);
      return receiver.hearsTones;
    },
  );
  expect(noticed).toEqual([true, false]);
});

test('the size of the blocks changes nothing, and an address that is cut short is marked', () => {
  const samples = through(audioOf('TO BOB TIS TOMCAT7'), { snrDb: 0 }).subarray(0, 4.2 * 4704);
  const [small, large] = [37, 1e6].map((size) => {
    const frames = [];
    const receiver = new AleReceiver((frame) => frames.push(frame));
    for (let start = 0; start < samples.length; start += size) receiver.push(samples.subarray(start, start + size));
    receiver.forget();
    return frames;
  });
  expect([small.map(formatFrame), small]).toEqual([['TO BOB TIS TOMCAT~~~'], large]);
});

test('enciphered words, random tones and a steady tone give no frame', () => {
  const random = new Random(3);
  const words = Array.from({ length: 8 }, () => Math.floor(random.between(0, 2 ** 24)));
  const enciphered = renderWords([...words.slice(0, 4), ...slotsOf('TWAS:Q7X'), ...words.slice(4)]);
  let hz = 0;
  const tones = Float32Array.from({ length: 48_000 }, (_, index) => {
    if (index % 96 === 0 && index < 36_000) hz = 750 + 250 * Math.floor(random.between(0, 8));
    return Math.cos((2 * Math.PI * hz * index) / 12_000);
  });
  expect([textsIn(enciphered), textsIn(tones)]).toEqual([[], []]);
});
