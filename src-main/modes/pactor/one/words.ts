// PACTOR-I's control signals, as patterns. The shift is a whole number of turns a bit, so each tone keeps its phase.
import { complex } from '../../../dsp/baseband.ts';
import type { Word } from '../packet.ts';
import type { PatternSet } from '../patterns.ts';
import { SYMBOL_TICKS } from '../tones.ts';
import type { Signal } from '../word-ear.ts';
import { wordBits } from './frames.ts';

export function wordPatterns(words: Word[]): PatternSet<Signal> {
  const patterns = words.flatMap((word) =>
    [false, true].map((isFlipped) => ({
      key: { word, isFlipped },
      lanes: [0, 1].map((tone) => ({
        ...complex(wordBits(word).length),
        re: Float32Array.from(wordBits(word), (bit) => Number((bit === tone) !== isFlipped)),
        delayTicks: 0,
      })),
    })),
  );
  const pulse = new Float32Array(SYMBOL_TICKS).fill(1);
  const bank = { pulse, leadTicks: 0, trailTicks: SYMBOL_TICKS, periodTicks: SYMBOL_TICKS, shiftHz: 0 };
  return { bank, bins: [-1, 1], patterns, isKeyedByPhase: false };
}
