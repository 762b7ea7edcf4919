import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resample } from '../../src-main/dsp/resampler.ts';
import { keyBits } from '../../src-main/modes/fsk/signal.ts';
import { transfer, Trial } from '../../src-main/modes/link/trial.ts';
import { monitorSitor } from '../../src-main/modes/sitor/arq/monitor.ts';
import { navtexBits } from '../../src-main/modes/sitor/fec/sender.ts';
import { runUntil } from '../support/links.ts';
import { bandOf, noiseOf, otherSignals } from '../support/other-signals.ts';
import { lacksShared, SHARED } from '../support/programs.ts';
import {
  bulletin,
  callsIn,
  editDistance,
  onAir,
  otherSideband,
  RATE_HZ,
  recording,
  textIn,
  watcher,
} from '../support/telex.ts';

test.skipIf(lacksShared()).each([
  ['in the other sideband', otherSideband],
  ['shifted', (samples) => onAir(samples, 40, { offsetHz: 437 })],
  ['played 0.3 % fast', (samples) => resample(samples, 12_036, RATE_HZ)],
])('the recordings give their texts %s', (_, change) => {
  const expected = readFileSync(join(SHARED, 'recordings/sitor/navtex-mondolfo.txt'), 'utf8').trim();
  expect(textIn(change(recording('sitor/navtex-mondolfo.wav')))).toContain(expected);
  expect(textIn(change(recording('sitor/fec-slow-clock.wav')))).toMatch(
    /^WELCOME TO WIKIPEDIA, THE FREE ENCYCLOPEDIA THAT ANYONE CAN EDIT\.$/,
  );
  expect(monitorSitor(change(recording('sitor/arq-changeover.wav'))).map(({ text }) => text)).toEqual(['W4K']);
  expect(callsIn(change(recording('dsc/two-calls.wav'))).map(({ from }) => from)).toEqual(['005030001', '002320001']);
});

test('mode B has under 1 % of errors at −8 dB', () => {
  const text = `ZCZC EA01\n${bulletin(1500)}\nNNNN`;
  expect(editDistance(text, textIn(onAir(keyBits(navtexBits(text)), -8)))).toBeLessThan(15);
});

test('noise and other modes raise nothing', () => {
  const { receiver, found } = watcher();
  for (let seed = 1; seed <= 12; seed++) receiver.hear(noiseOf(seed));
  for (const [, air] of bandOf(otherSignals(), 450)) receiver.hear(air);
  receiver.end();
  expect(found).toEqual({ broadcasts: [], calls: [], overheard: [] });
});

test.each([
  ['awgn', -5, 4.5],
  ['poor', 0, 4],
])('mode A is exact on the %s channel at %i dB', (channel, snrDb, leastSpeed) => {
  const { intact, bitsPerSecond } = transfer(Buffer.from(bulletin(200)), { mode: 'sitor-a', seed: 1, snrDb, channel });
  expect([intact, bitsPerSecond / 8 > leastSpeed]).toEqual([true, true]);
});

/** One station sends, and from the ninth second on nothing gets through for a while. */
function withOutage(sender, seconds) {
  const trial = new Trial({ mode: 'sitor-a', seed: 1, snrDb: 10, channel: 'awgn' });
  const [text, speeds] = [bulletin(60), []];
  for (const air of [trial.out, trial.back]) {
    const carry = air.carry.bind(air);
    air.carry = (sent) => carry(trial.seconds > 9 && trial.seconds < 9 + seconds ? sent.fill(0) : sent);
  }
  trial[sender].onEvent = (event) => {
    if (event.type === 'speed') speeds.push(event.text);
    if (event.type !== 'up') return;
    trial[sender].modem.command({ type: 'write', bytes: Buffer.from(text) });
    trial[sender].modem.command({ type: 'end' });
  };
  const { caller, called } = trial;
  runUntil(trial, () => caller.error !== undefined && called.error !== undefined, 70);
  const received = Buffer.concat([...caller.received, ...called.received]).toString();
  return { text, received, speeds, errors: [caller.error, called.error] };
}

test.each(['caller', 'called'])('a link rephases with nothing lost while the %s station is sending', (sender) => {
  const { text, received, speeds, errors } = withOutage(sender, 20);
  expect([received, errors, speeds[1]]).toEqual([text, [null, null], 'rephasing']);
});

test('both stations give up a link that stays away', () => {
  const { text, received, errors } = withOutage('caller', 100);
  expect([text.startsWith(received), received.length > 0, errors]).toEqual([
    true,
    true,
    Array(2).fill('the other station was lost'),
  ]);
});
