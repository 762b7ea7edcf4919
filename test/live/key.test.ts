// Each fault once, over every mode and kind of key. `npm run bench -- key` times all of their combinations.
import { describe, expect, test } from 'vitest';
import { strike } from '../support/key-faults.ts';
import { lacks } from '../support/programs.ts';

describe.skipIf(lacks('pulseaudio', 'parec', 'socat', 'rigctld', 'cc'))('a station on the air', () => {
  test.each([
    ['FT8', 'rigctld', 'workers killed'],
    ['FT4', 'VOX', 'main thread stalled'],
    ['OFDM', 'RTS', 'clock stepped'],
    ['PACTOR', 'RTS', 'audio process killed'],
    ['Telex A', 'rigctld', 'SIGTERM'],
    ['Telex B', 'Icom', 'station killed'],
    ['ALE', 'Icom', 'page killed'],
    ['STT', 'RTS', 'main thread stalled'],
  ])('in %s, keyed by %s, is unkeyed for good: %s', async (mode, wiring, fault) => {
    // A stalled station wakes after 2500 ms, so something else has done it.
    expect((await strike(mode, wiring, fault)).unkeyedMs ?? Infinity).toBeLessThan(2400);
  });

  test('that loses the cable to a radio keyed by command raises the alarm', async () => {
    expect(await strike('FT8', 'Icom', 'port pulled, rigctld dropped')).toEqual({
      unkeyedMs: null,
      alarmMs: expect.any(Number),
    });
  });
});
