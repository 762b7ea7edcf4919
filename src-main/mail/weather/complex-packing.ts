// Values in groups, each with its own reference and width, and perhaps as differences (templates 5.2 and 5.3).
// NOAA's models come this way.
import { Bits, damaged, type Octets } from './octets.ts';

function readGroups(packing: Octets, bits: Bits, count: number): Float64Array {
  const [referenceBits, missingKinds, groupCount] = [
    packing.unsigned(20),
    packing.unsigned(23),
    packing.unsigned(32, 4),
  ];
  if (groupCount > count) throw damaged();
  const [leastWidth, leastLength, lengthStep] = [packing.unsigned(36), packing.unsigned(38, 4), packing.unsigned(42)];
  const references = bits.readList(groupCount, referenceBits);
  const widths = bits.readList(groupCount, packing.unsigned(37)).map((each) => leastWidth + each);
  const lengths = bits.readList(groupCount, packing.unsigned(47)).map((each) => leastLength + lengthStep * each);
  lengths[groupCount - 1] = packing.unsigned(43, 4);
  if (groupCount > 0 && lengths.reduce((total, each) => total + each) !== count) throw damaged();

  // The highest one or two codes of a width stand for missing values.
  const isMissing = (code: number, width: number): boolean => code >= 2 ** width - missingKinds;
  const values = new Float64Array(count);
  let at = 0;
  references.forEach((reference, group) => {
    const width = widths[group]!;
    for (const end = at + lengths[group]!; at < end; at++) {
      const code = bits.read(width);
      values[at] = (width === 0 ? isMissing(reference, referenceBits) : isMissing(code, width))
        ? Number.NaN
        : reference + code;
    }
  });
  return values;
}

/** Not yet scaled. NaN where a value is missing. */
export function unpackComplex(packing: Octets, data: Octets, count: number): Float64Array {
  const order = packing.unsigned(10, 2) === 3 ? packing.unsigned(48) : 0;
  if (order === 0) return readGroups(packing, new Bits(data), count);
  const size = packing.unsigned(49);
  if (order > 2 || size > 6) throw damaged();
  const leastDifference = data.signed(1 + order * size, size);
  let [seen, last, beforeLast] = [0, 0, 0];
  return readGroups(packing, new Bits(data.slice(1 + (order + 1) * size)), count).map((difference) => {
    if (Number.isNaN(difference)) return difference;
    const expected = order === 1 ? last : 2 * last - beforeLast;
    beforeLast = last;
    last = seen < order ? data.unsigned(1 + seen * size, size) : expected + difference + leastDifference;
    seen++;
    return last;
  });
}
