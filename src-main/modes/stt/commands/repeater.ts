// The two long commands of a repeater, STAT and QSP (coding document, 3.2).
import { InputError } from '../../../../src-shared/errors.ts';
import {
  COUNTERS,
  RELAYED_KINDS,
  STATISTICS_KINDS,
  type Relayed,
  type Statistics,
} from '../../../../src-shared/stt.ts';
import { encodeCall, fromHex } from '../rx37/code.ts';
import {
  ABSENT,
  checked,
  numberBytes,
  positionBytes,
  ReservedError,
  strengthCode,
  strengthOf,
  textBytes,
  timeBytes,
  type FieldReader,
} from './fields.ts';

const UNPUBLISHED = { setups: 0, counters: 0, counterBytes: 0 };
const LAYOUTS = {
  daily: { setups: 6, counters: COUNTERS.length, counterBytes: 1 },
  total: { setups: 0, counters: COUNTERS.length, counterBytes: 4 },
  'user 1': UNPUBLISHED,
  'user 2': UNPUBLISHED,
};
const RAM_BITS = 12;
const NO_POSITION = [ABSENT, 0, 0, ABSENT, 0, 0];
const RELAYED_CONTENT_BYTES = 48;

export function readStatistics(reader: FieldReader): Statistics {
  const utcMs = reader.expect(24, 64).time();
  const [resetStatus, restarts, pttSeconds, word] = [
    reader.number(),
    reader.number(),
    reader.number(2),
    reader.number(2),
  ];
  const kind = STATISTICS_KINDS[(word >> RAM_BITS) & 3]!;
  const layout = LAYOUTS[kind];
  const setup = [...reader.take(layout.setups)];
  const counters = Array.from({ length: layout.counters }, () => reader.number(layout.counterBytes));
  const freeRam = word % 2 ** RAM_BITS;
  return { kind, utcMs, resetStatus, restarts, pttSeconds, freeRam, setup, counters, restHex: reader.hex() };
}

export function statisticsBytes(statistics: Statistics): number[] {
  const { kind, utcMs, resetStatus, restarts, pttSeconds, freeRam, setup, counters, restHex } = statistics;
  const layout = LAYOUTS[kind];
  if (setup.length !== layout.setups || counters.length !== layout.counters)
    throw new InputError(`${kind} statistics have ${layout.setups} setup values and ${layout.counters} counters`);
  const word = (STATISTICS_KINDS.indexOf(kind) << RAM_BITS) | checked('the free RAM', freeRam, 0, 2 ** RAM_BITS - 1);
  return [
    ...timeBytes(utcMs),
    ...numberBytes('the reset status', resetStatus, 1),
    ...numberBytes('the number of restarts', restarts, 1),
    ...numberBytes('the PTT time', pttSeconds, 2),
    ...numberBytes('the free RAM', word, 2),
    ...setup.flatMap((value) => numberBytes('a setup value', value, 1)),
    ...counters.flatMap((count) => numberBytes('a counter', count, layout.counterBytes)),
    ...fromHex(restHex),
  ];
}

export function readRelayed(reader: FieldReader): Relayed {
  const from = reader.expect(8, 64).call();
  const relayed: Relayed = { from, to: reader.call(), report: null, position: null, content: null };
  if (reader.left === 0) return relayed;
  const bits = reader.number();
  if (bits & 0x30) throw new ReservedError("bits 5 and 4 of a user's report are undefined");
  const kind = RELAYED_KINDS[bits >> 6]!;
  relayed.report = { kind, userBits: bits & 0xf, strength: strengthOf(reader.number()) };
  if (reader.left > 0) relayed.position = reader.position();
  if (reader.left === 0) return relayed;
  if (kind === 'DATA') relayed.content = { hex: reader.hex() };
  else relayed.content = kind === 'INFO' ? { text: reader.text() } : { utcMs: reader.time(), text: reader.text() };
  return relayed;
}

function contentBytes(kind: (typeof RELAYED_KINDS)[number], content: NonNullable<Relayed['content']>): number[] {
  if ('hex' in content) {
    if (kind === 'DATA') return [...fromHex(content.hex)];
  } else if (content.utcMs === undefined) {
    if (kind === 'INFO') return textBytes(content.text, 2, RELAYED_CONTENT_BYTES);
  } else if (kind === 'QTC' || kind === 'QST')
    return [...timeBytes(content.utcMs), ...textBytes(content.text, 0, RELAYED_CONTENT_BYTES - 4)];
  throw new InputError(`that is not the content of a relayed ${kind}`);
}

export function relayedBytes({ from, to, report, position, content }: Relayed): number[] {
  const bytes = [...encodeCall(from), ...encodeCall(to)];
  const goesOn = position !== null || content !== null;
  if (report === null && goesOn) throw new InputError('a relayed position or content needs a report before it');
  if (report === null) return bytes;
  const { kind, userBits, strength } = report;
  bytes.push((RELAYED_KINDS.indexOf(kind) << 6) | checked('the user bits', userBits, 0, 15), strengthCode(strength));
  if (goesOn) bytes.push(...(position === null ? NO_POSITION : positionBytes(position)));
  return content === null ? bytes : [...bytes, ...contentBytes(kind, content)];
}
