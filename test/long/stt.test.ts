import { beforeAll, describe, expect, test } from 'vitest';
import { SttReceiver } from '../../src-main/modes/stt/receiver.ts';
import { lacks } from '../support/programs.ts';
import { fmSpeech, framesFromNothing, trial } from '../support/stt.ts';

describe.skipIf(lacks('espeak-ng', 'sox'))('STT under speech', () => {
  let speech;
  beforeAll(() => void (speech = fmSpeech()));

  test.each([
    ['normal', 4, 300],
    ['normal', 64, 100],
    ['fast', 4, 500],
    ['fast', 64, 200],
  ])(
    'at %s speed, 99 in 100 frames of %i bytes come through with the speech 23 dB over the noise',
    (speed, dataBytes, frames) => {
      const { received, wrong } = trial({ speech, speed, snrDb: 23, frames, dataBytes });
      expect(received).toBeGreaterThanOrEqual(0.99 * frames);
      expect(wrong).toBe(0);
    },
  );

  test('where most frames are lost, none is read wrongly', () => {
    const { received, wrong } = trial({ speech, speed: 'fast', snrDb: 17, frames: 1000, dataBytes: 4 });
    expect([received > 100, received < 500, wrong]).toEqual([true, true, 0]);
  });

  test('an hour of speech and noise gives no frame', () => {
    expect(framesFromNothing(new SttReceiver(), speech, 60)).toEqual([]);
  });
});
