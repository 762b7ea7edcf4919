// How hard the decoder works. It goes through the levels in order, and stays on each while that finds something new.
import type { Depth } from '../../../../src-shared/ftx.ts';
import type { SearchEffort } from './codeword-search.ts';

export interface Level {
  /** The least sync score of a candidate. */
  syncScore: number;
  /** The most candidates in a pass, which bounds the time that a crowded band takes. */
  candidates: number;
  /** The least evidence of a signal, and information in it, for which a search is begun; in bits. */
  evidenceBits: number;
  informationBits: number;
  /** The search with nothing assumed, under each of the four path models. */
  open: SearchEffort;
  /** The search with hypotheses, under the path model that fits best. */
  assuming: SearchEffort | null;
  /** The most passes at this level. */
  passes: number;
}

/** Signals that belief propagation decodes by itself. Taking them out first clears the band for the rest. */
const CLEAR_SIGNALS: Level = {
  syncScore: 8,
  candidates: 300,
  evidenceBits: 40,
  informationBits: 95,
  open: { turns: 2, orderedTurns: [], orderedBudget: 0 },
  assuming: null,
  passes: 4,
};

/** Down to the noise. More turns, candidates or budget cost time in proportion, and gain under one message in 200. */
const WEAK_SIGNALS: Level = {
  syncScore: 2.6,
  candidates: 500,
  evidenceBits: 25,
  informationBits: 42,
  open: { turns: 2, orderedTurns: [0, 2], orderedBudget: 120 },
  assuming: { turns: 2, orderedTurns: [0, 2], orderedBudget: 120 },
  passes: 5,
};

export const LEVELS: Record<Depth, readonly Level[]> = { fast: [CLEAR_SIGNALS], deep: [CLEAR_SIGNALS, WEAK_SIGNALS] };
