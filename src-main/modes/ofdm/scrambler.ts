// 1 + x^14 + x^17 (M.1798 §3, "Scrambler"). A state holds the newest bit lowest.

const feedback = (state: number): number => ((state >> 13) ^ (state >> 16)) & 1;
const shifted = (state: number, bit: number): number => ((state << 1) | bit) & 0x1ffff;

export function scramble(bits: Uint8Array, start: number): Uint8Array {
  let state = start;
  return bits.map((bit) => (state = shifted(state, bit ^ feedback(state))) & 1);
}

export function descramble(bits: Uint8Array, start: number): Uint8Array {
  let state = start;
  return bits.map((bit) => {
    const plain = bit ^ feedback(state);
    state = shifted(state, bit);
    return plain;
  });
}

/** Slots count the carriers of the first frame, and then those of the second. */
export function startState(slot: number): number {
  let state = 0;
  for (let step = 0; step < 18 + slot; step++) state = shifted(state, (step & 1) ^ feedback(state));
  return state;
}
