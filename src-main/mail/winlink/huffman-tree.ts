// LZHUF's adaptive Huffman code. Both ends change the tree in the same way after every symbol.

/** 256 literals, and matches of 3 to 60 bytes. */
const SYMBOLS = 314;
const SLOTS = 2 * SYMBOLS - 1;
const ROOT = SLOTS - 1;
const REBUILD_WEIGHT = 0x8000;

export class HuffmanTree {
  /** In rising order, with a guard above the root. */
  private readonly weights = new Uint16Array(SLOTS + 1);
  /** Of each slot: the even one of its two children, or `SLOTS` plus the symbol if it is a leaf. */
  private readonly contents = new Uint16Array(SLOTS);
  /** The slot that holds each child, and after those each symbol. */
  private readonly holders = new Uint16Array(SLOTS + SYMBOLS);

  constructor() {
    for (let symbol = 0; symbol < SYMBOLS; symbol++) this.place(symbol, 1, SLOTS + symbol);
    this.weights[SLOTS] = 0xffff;
    this.joinLeaves();
  }

  write(symbol: number, sink: { write(value: number, bitCount: number): void }): void {
    // With weights that add up to 2^15 at most, no code is longer than 22 bits.
    let code = 0;
    let bitCount = 0;
    for (let slot = this.holders[SLOTS + symbol]!; slot !== ROOT; slot = this.holders[slot]!)
      code |= (slot & 1) << bitCount++;
    sink.write(code, bitCount);
    this.count(symbol);
  }

  read(source: { bit(): number }): number {
    let content = this.contents[ROOT]!;
    while (content < SLOTS) content = this.contents[content + source.bit()]!;
    this.count(content - SLOTS);
    return content - SLOTS;
  }

  private place(slot: number, weight: number, content: number): void {
    this.weights[slot] = weight;
    this.contents[slot] = content;
    this.holders[content] = slot;
    if (content < SLOTS) this.holders[content + 1] = slot;
  }

  private count(symbol: number): void {
    const { weights, contents, holders } = this;
    if (weights[ROOT] === REBUILD_WEIGHT) this.rebuild();
    for (let slot = holders[SLOTS + symbol]!; slot !== ROOT; slot = holders[slot]!) {
      const weight = ++weights[slot]!;
      if (weight <= weights[slot + 1]!) continue;
      let highest = slot + 1;
      while (weights[highest + 1]! < weight) highest++;
      const content = contents[slot]!;
      this.place(slot, weights[highest]!, contents[highest]!);
      this.place(highest, weight, content);
      slot = highest;
    }
    weights[ROOT]!++;
  }

  private rebuild(): void {
    for (let slot = 0, leaves = 0; slot < SLOTS; slot++)
      if (this.contents[slot]! >= SLOTS) this.place(leaves++, (this.weights[slot]! + 1) >> 1, this.contents[slot]!);
    this.joinLeaves();
  }

  /** Makes the rest of the tree from the leaves at its front. */
  private joinLeaves(): void {
    const { weights, contents } = this;
    for (let child = 0, end = SYMBOLS; end < SLOTS; child += 2, end++) {
      const weight = weights[child]! + weights[child + 1]!;
      let slot = end;
      for (; weights[slot - 1]! > weight; slot--) this.place(slot, weights[slot - 1]!, contents[slot - 1]!);
      this.place(slot, weight, child);
    }
  }
}
