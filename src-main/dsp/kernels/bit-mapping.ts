// Between tones and codeword bits, four lanes at a time. A bit's odds are P(0) / P(1).
import { bitsPerSymbol, symbolCount, syncTone, toneBit, toneCount } from './frame';
import { add, all, at, div, least, log2, most, mul, set, sub } from './simd';
import { likelihoods, priors } from './tracker';

/** No one symbol may be surer of a bit than this, whatever the model says. */
const MAX_ODDS: f32 = 1e4;

/** For each place in the symbol, the chance of 0 and then of 1. */
const bitChances = memory.data(2 * 3 * 16, 16);
const bitSums = memory.data(2 * 3 * 16, 16);

/** Sets the tracker's priors from the odds of the bits. */
export function bitsToPriors(odds: usize): void {
  for (let symbol = 0, bit = 0; symbol < symbolCount; symbol++) {
    if (syncTone(symbol) >= 0) continue;
    for (let place = 0; place < bitsPerSymbol; place++, bit++) {
      const bounded = least(most(at(odds, bit), all(1e-5)), all(1e5));
      const one = div(all(1), add(bounded, all(1)));
      set(bitChances, 2 * place, mul(bounded, one));
      set(bitChances, 2 * place + 1, one);
    }
    for (let tone = 0; tone < toneCount; tone++) {
      let chance = at(bitChances, toneBit(tone, 0));
      for (let place = 1; place < bitsPerSymbol; place++)
        chance = mul(chance, at(bitChances, 2 * place + toneBit(tone, place)));
      set(priors, symbol * toneCount + tone, chance);
    }
  }
}

/** What the signal adds to each bit, given the `odds` that `bitsToPriors` was last called with. */
export function likelihoodsToBits(odds: usize, heard: usize): void {
  for (let symbol = 0, bit = 0; symbol < symbolCount; symbol++) {
    if (syncTone(symbol) >= 0) continue;
    for (let index = 0; index < 2 * bitsPerSymbol; index++) set(bitSums, index, all(1e-32));
    for (let tone = 0, cell = symbol * toneCount; tone < toneCount; tone++, cell++) {
      const weight = mul(at(likelihoods, cell), at(priors, cell));
      for (let place = 0; place < bitsPerSymbol; place++) {
        const index = 2 * place + toneBit(tone, place);
        set(bitSums, index, add(at(bitSums, index), weight));
      }
    }
    for (let place = 0; place < bitsPerSymbol; place++, bit++) {
      const known = least(most(at(odds, bit), all(1e-5)), all(1e5));
      const added = div(div(at(bitSums, 2 * place), at(bitSums, 2 * place + 1)), known);
      set(heard, bit, least(most(added, all(1 / MAX_ODDS)), all(MAX_ODDS)));
    }
  }
}

/** Writes, per lane, how many bits the data symbols seem to carry: their capacity less their remaining entropy. */
export function measureInformation(information: usize): void {
  let bits = all(0);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    if (syncTone(symbol) >= 0) continue;
    let sum = all(0);
    let logSum = all(0);
    for (let cell = symbol * toneCount; cell < (symbol + 1) * toneCount; cell++) {
      sum = add(sum, at(likelihoods, cell));
      logSum = add(logSum, mul(at(likelihoods, cell), log2(at(likelihoods, cell))));
    }
    bits = add(bits, add(all(f32(bitsPerSymbol)), sub(div(logSum, sum), log2(sum))));
  }
  set(information, 0, bits);
}

/** Writes, for each cell and lane, log2 of its likelihood over the mean of its symbol. */
export function measureCellBits(bits: usize): void {
  for (let row = 0; row < symbolCount * toneCount; row += toneCount) {
    let sum = all(0);
    for (let cell = row; cell < row + toneCount; cell++) sum = add(sum, at(likelihoods, cell));
    const mean = sub(log2(sum), all(f32(bitsPerSymbol)));
    for (let cell = row; cell < row + toneCount; cell++) set(bits, cell, sub(log2(at(likelihoods, cell)), mean));
  }
}
