// A call sign in Morse (ITU-R M.1677), for whoever listens without a modem.
import { keyTones } from '../../dsp/fsk.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';

/** Breadth first: the character at n has n + 2 in binary as its code, after the leading 1, with 1 for a dash. */
const TREE = 'ETIANMSURWDKGOHVF L PJBXCYZQ  54 3   2       16 /     7   8 90';
const HYPHEN = '100001';
/** 20 words a minute. */
const DOT_SECONDS = 0.06;
const DOT_SAMPLES = Math.round(DOT_SECONDS * SAMPLE_RATE_HZ);
const WORD_GAP_DOTS = 7;

const codeOf = (character: string): string =>
  character === '-' ? HYPHEN : (TREE.indexOf(character) + 2).toString(2).slice(1);

/** It begins with the gap between two words. */
export function morseSamples(call: string, hz: number): Float32Array {
  const marks: { start: number; dots: number }[] = [];
  let [start, end] = [WORD_GAP_DOTS, 0];
  for (const character of call.toUpperCase()) {
    for (const element of codeOf(character)) {
      const dots = element === '1' ? 3 : 1;
      marks.push({ start, dots });
      end = start + dots;
      start = end + 1;
    }
    start = end + 3;
  }
  const samples = new Float32Array(end * DOT_SAMPLES);
  for (const mark of marks) samples.set(keyTones([{ hz, seconds: mark.dots * DOT_SECONDS }]), mark.start * DOT_SAMPLES);
  return samples;
}
