// What may be assumed of a message before it is decoded (paper, section 6). Each assumption shortens the search.
import { PAYLOAD_BITS, type Payload } from '../message/bits.ts';
import { packCallOrHash, packToken } from '../message/call-field.ts';
import { STANDARD_LAYOUT } from '../message/standard.ts';
import { isStandardCall } from '../../../../src-shared/callsign.ts';

/** A station that was heard in an earlier slot. */
export interface HeardStation {
  call: string;
  /** Whom it was working, or null after a CQ. */
  partner: string | null;
  grid: string | null;
  offsetHz: number;
  dtSeconds: number;
}

/** What the operator's station knows. Calls are empty where there is none. */
export interface Knowledge {
  myCall: string;
  dxCall: string;
  /** We have sent a report with R, or RRR, so the partner's next message should be a sign-off. */
  expectsEnding: boolean;
  /** Where the partner, or an answer to us, is likeliest. Empty if that could be anywhere. */
  focusHz: number[];
  heard: HeardStation[];
}

export const NO_KNOWLEDGE: Knowledge = { myCall: '', dxCall: '', expectsEnding: false, focusHz: [], heard: [] };

export interface Hypothesis {
  /**
   * As WSJT-X numbers them: 1 CQ, 2 my call, 3 my call and the DX call, 4 to 6 those with RRR, 73 or RR73, and 7 a
   * station heard before. 0 assumes only what most messages have in common.
   */
  aPriori: number;
  /** The assumed bits are those of `bits` that are set in `mask`. */
  mask: Payload;
  bits: Payload;
}

type Field = keyof typeof STANDARD_LAYOUT;

function assume(
  aPriori: number,
  values: Partial<Record<Field, number>>,
  g15Bits: number = STANDARD_LAYOUT.g15,
): Hypothesis {
  const known: Record<string, number | undefined> = values;
  let mask = 0n;
  let bits = 0n;
  let shift = PAYLOAD_BITS;
  for (const [field, width] of Object.entries(STANDARD_LAYOUT)) {
    shift -= width;
    if (known[field] === undefined) continue;
    const unknown = field === 'g15' ? width - g15Bits : 0;
    mask |= BigInt(2 ** width - 2 ** unknown) << BigInt(shift);
    bits |= BigInt(known[field]) << BigInt(shift);
  }
  return { aPriori, mask, bits: bits & mask };
}

const PLAIN = { toSuffix: 0, fromSuffix: 0, i3: 1 };
const CQ = packToken('CQ')!;
const ENDINGS = { RRR: 32_402, '73': 32_404, RR73: 32_373 };

export const ANYTHING: Hypothesis = assume(0, {});

/** These need no knowledge. Reports and sign-offs all begin with the same seven bits of g15. */
export const COMMON_HYPOTHESES: readonly Hypothesis[] = [
  ANYTHING,
  assume(0, { ...PLAIN, roger: 0 }),
  assume(0, { ...PLAIN, g15: ENDINGS.RRR }, 7),
  assume(1, { ...PLAIN, to: CQ, roger: 0 }),
];

/** A call as it appears in a standard message. */
function callFields(role: 'to' | 'from', call: string): Partial<Record<Field, number>> {
  const home = call.replace(/\/[PR]$/, '');
  if (home !== call && isStandardCall(home)) {
    return { [role]: packCallOrHash(home), [`${role}Suffix`]: 1, ...(call.endsWith('/P') && { i3: 2 }) };
  }
  return { [role]: packCallOrHash(call) ?? packCallOrHash(`<${call}>`) ?? undefined };
}

export function qsoHypotheses({ myCall, dxCall, expectsEnding }: Knowledge): Hypothesis[] {
  if (myCall === '') return [];
  const toMe = { ...PLAIN, ...callFields('to', myCall) };
  if (dxCall === '') return [assume(2, toMe)];
  const both = { ...toMe, ...callFields('from', dxCall) };
  const endings = expectsEnding ? Object.values(ENDINGS) : [];
  return [
    assume(2, toMe),
    assume(3, both),
    ...endings.map((g15, index) => assume(4 + index, { ...both, roger: 0, g15 })),
  ];
}

export function stationHypotheses({ call, partner }: HeardStation): Hypothesis[] {
  const from = { ...PLAIN, ...callFields('from', call) };
  return [
    assume(7, from),
    assume(7, { ...from, to: CQ, roger: 0 }),
    ...(partner === null ? [] : [assume(7, { ...from, ...callFields('to', partner) })]),
  ];
}
