import { describe, expect, test } from 'vitest';
import { watchPactor } from '../../src-main/modes/pactor/monitor/monitor.ts';
import { lacksShared } from '../support/programs.ts';
import { decode, RECORDING, recording, TEXT } from './recording.ts';

describe.skipIf(lacksShared())('the off-air recording', () => {
  test('is one passage from 0.04 s, with no packet made up from the gaps between its bursts', () => {
    expect(decode(RECORDING)).toMatchObject([{ mode: 'pactor', kind: 'data', station: 0, seconds: 0.04, text: TEXT }]);
  });

  test('gives all six packets at 200 Bd around 1060 Hz, heard live in small blocks', () => {
    const events = [];
    const monitor = watchPactor((event) => events.push(event));
    const samples = Float32Array.from([...recording(), ...new Float32Array(6000)]);
    for (let at = 0; at < samples.length; at += 241) monitor.hear(samples.subarray(at, at + 241));
    const of = (wanted) => events.filter(({ type }) => type === wanted);
    expect(of('speed').map(({ text }) => text)).toEqual(Array.from({ length: 6 }, () => 'PACTOR-I, 200 Bd'));
    for (const { quality } of of('quality')) expect(Math.abs(1500 + quality.offsetHz - 1060)).toBeLessThan(20);
  });
});
