// The adaptive Rice code of CCSDS 121.0-B (template 5.42). ECMWF's open data comes this way.
import { Bits, damaged, unsupported, type Octets } from './octets.ts';

const FLAGS = { signed: 1, predicted: 8, restricted: 16, padded: 32 };
const BLOCKS_PER_SEGMENT = 64;
/** Among the lengths of a run of zero blocks, this one means "to the end of the segment". */
const REST_OF_SEGMENT = 5;

interface Code {
  sampleBits: number;
  optionBits: number;
  blockSize: number;
  blocksPerInterval: number;
  /** If so, an interval begins with a plain sample, and the others are differences. */
  isPredicted: boolean;
}

/** Adds a block to the samples of an interval, or a run of blocks of zeros. */
function readBlock(bits: Bits, code: Code, samples: number[]): void {
  const { sampleBits, optionBits, blockSize, blocksPerInterval } = code;
  const block = samples.length / blockSize;
  const end = samples.length + blockSize;
  const option = bits.read(optionBits);
  const isPaired = option === 0 && bits.read(1) === 1;
  if (code.isPredicted && block === 0) samples.push(bits.read(sampleBits));

  if (option === 2 ** optionBits - 1) {
    while (samples.length < end) samples.push(bits.read(sampleBits));
  } else if (option > 0) {
    const lowBits = option - 1;
    const highs = Array.from({ length: end - samples.length }, () => bits.readUnary());
    for (const high of highs) samples.push(high * 2 ** lowBits + bits.read(lowBits));
  } else if (isPaired) {
    while (samples.length < end) {
      const pair = bits.readUnary();
      const total = Math.floor((Math.sqrt(8 * pair + 1) - 1) / 2);
      const second = pair - (total * (total + 1)) / 2;
      if (samples.length % 2 === 0) samples.push(total - second);
      samples.push(second);
    }
  } else {
    const run = bits.readUnary() + 1;
    const rest = Math.min(blocksPerInterval - block, BLOCKS_PER_SEGMENT - (block % BLOCKS_PER_SEGMENT));
    const blocks = run === REST_OF_SEGMENT ? rest : run - Number(run > REST_OF_SEGMENT);
    if (blocks > rest) throw damaged();
    while (samples.length < (block + blocks) * blockSize) samples.push(0);
  }
}

/** Differences alternate in sign for as long as both signs fit between 0 and `most`. */
function following(last: number, mapped: number, most: number): number {
  const room = Math.min(last, most - last);
  if (mapped > 2 * room) return room === last ? mapped : most - mapped;
  return mapped % 2 === 0 ? last + mapped / 2 : last - (mapped + 1) / 2;
}

/** Not yet scaled. */
export function unpackCcsds(packing: Octets, data: Octets, count: number): Float64Array {
  const [sampleBits, flags, blockSize] = [packing.unsigned(20), packing.unsigned(22), packing.unsigned(23)];
  if (flags & (FLAGS.signed | FLAGS.restricted)) throw unsupported('a rare kind of CCSDS packing');
  const code = {
    sampleBits,
    optionBits: Math.max(3, Math.ceil(Math.log2(sampleBits))),
    blockSize,
    blocksPerInterval: packing.unsigned(24, 2),
    isPredicted: (flags & FLAGS.predicted) !== 0,
  };
  if (![8, 16, 32, 64].includes(blockSize) || code.blocksPerInterval === 0) throw damaged();

  const bits = new Bits(data);
  const values = new Float64Array(count);
  const most = 2 ** sampleBits - 1;
  for (let start = 0; start < count; start += blockSize * code.blocksPerInterval) {
    const length = Math.min(count - start, blockSize * code.blocksPerInterval);
    const samples: number[] = [];
    while (samples.length < length) readBlock(bits, code, samples);
    for (let at = 0; at < length; at++) {
      values[start + at] =
        code.isPredicted && at > 0 ? following(values[start + at - 1]!, samples[at]!, most) : samples[at]!;
    }
    if (flags & FLAGS.padded) bits.skipToOctet();
  }
  return values;
}
