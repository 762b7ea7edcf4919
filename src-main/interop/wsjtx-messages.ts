// The messages of WSJT-X's UDP protocol. A message here is its type and fields; the socket adds the header.
import type { SpecialActivity } from '../../src-shared/contests.ts';
import { formatMarkedText, MODE_SYMBOLS } from '../../src-shared/ftx.ts';
import type { Qso } from '../../src-shared/qso.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { StoredLine } from '../../src-shared/station-state.ts';
import { formatRecord } from '../store/adif/writer.ts';
import { dateTime, f64, i32, msOfDay, text, u32, u64, u8, type QtReader } from './qt-stream.ts';

export interface Outgoing {
  type: number;
  fields: Buffer[];
}

export const MAX_SCHEMA = 3;
/** "Not applicable" in a status, "leave unchanged" in a request. */
const NONE = 0xffff_ffff;
const SPECIAL_OPERATIONS: Record<SpecialActivity, number> = {
  none: 0,
  'na-vhf': 1,
  'eu-vhf': 2,
  'field-day': 3,
  roundup: 4,
  'ww-digi': 5,
  hound: 7,
};

export const CLEAR: Outgoing = { type: 3, fields: [] };
export const CLOSE: Outgoing = { type: 6, fields: [] };

export function heartbeat(version: string): Outgoing {
  return { type: 0, fields: [u32(MAX_SCHEMA), text(version), text('')] };
}

export interface Status extends Pick<
  Settings,
  'dialHz' | 'mode' | 'rxOffsetHz' | 'txOffsetHz' | 'myCall' | 'myGrid' | 'activity'
> {
  dxCall: string;
  dxGrid: string;
  reportDb: number;
  isEnabled: boolean;
  isSending: boolean;
  isDecoding: boolean;
  hasWatchdogRunOut: boolean;
  profile: string;
  txText: string;
}

export function status(now: Status): Outgoing {
  const mode = text(now.mode.toUpperCase());
  // prettier-ignore
  const fields = [
    u64(now.dialHz), mode, text(now.dxCall), text(String(now.reportDb)), mode, u8(now.isEnabled), u8(now.isSending),
    u8(now.isDecoding), u32(now.rxOffsetHz), u32(now.txOffsetHz), text(now.myCall), text(now.myGrid), text(now.dxGrid),
    u8(now.hasWatchdogRunOut), text(''), u8(false), u8(SPECIAL_OPERATIONS[now.activity]), u32(NONE), u32(NONE),
    text(now.profile), text(now.txText && now.txText.padEnd(37)),
  ];
  return { type: 1, fields };
}

/** FT4's half seconds are dropped. */
export const slotTimeOf = ({ slotMs }: StoredLine): number => 1000 * Math.floor(msOfDay(slotMs) / 1000);

export function decode(line: StoredLine, isNew: boolean): Outgoing {
  // prettier-ignore
  const fields = [
    u8(isNew), u32(slotTimeOf(line)), i32(line.snrDb), f64(Math.fround(Number(line.dtSeconds.toFixed(1)))), u32(line.offsetHz),
    text(MODE_SYMBOLS[line.mode]), text(formatMarkedText(line)), u8(line.isDoubtful), u8(line.source !== 'air'),
  ];
  return { type: 2, fields };
}

/** Loggers take one or the other. */
export function logged(qso: Qso): Outgoing[] {
  const {
    TX_PWR = '',
    COMMENT = '',
    NAME = '',
    OPERATOR = '',
    STX_STRING = '',
    SRX_STRING = '',
    PROP_MODE = '',
  } = qso.extra;
  const fields = [
    dateTime(qso.endMs ?? qso.startMs),
    ...[qso.call, qso.grid].map(text),
    u64(qso.frequencyHz ?? 0),
    ...[qso.submode || qso.mode, qso.reportSent, qso.reportReceived, TX_PWR, COMMENT, NAME].map(text),
    dateTime(qso.startMs),
    ...[OPERATOR, qso.myCall, qso.myGrid, STX_STRING, SRX_STRING, PROP_MODE].map(text),
  ];
  const adif = `\n<adif_ver:5>3.1.0\n<programid:6>Sparks\n<EOH>\n${formatRecord(qso).trimEnd()}`;
  return [
    { type: 5, fields },
    { type: 12, fields: [text(adif)] },
  ];
}

export type Request =
  | { type: 'clear' | 'replay' }
  | { type: 'reply'; time: number; offsetHz: number; text: string }
  | { type: 'halt'; letsFinish: boolean }
  | { type: 'freeText'; text: string; sends: boolean }
  | { type: 'location'; grid: string }
  | { type: 'highlight'; call: string; background: string | null; color: string | null }
  | { type: 'profile'; name: string }
  | { type: 'configure'; mode: string; rxOffsetHz: number | null; dxCall: string; dxGrid: string };

function readReply(reader: QtReader): Request {
  const time = reader.u32();
  // The SNR and DT: the time, frequency and text are enough to tell the line.
  reader.skip(4 + 8);
  const offsetHz = reader.u32();
  reader.text();
  return { type: 'reply', time, offsetHz, text: reader.text().replace(/(?: +\?)?(?: +a\d)? *$/, '') };
}

function readConfigure(reader: QtReader): Request {
  const mode = reader.text().toLowerCase();
  // The tolerance, submode, fast mode and period belong to other modes.
  reader.skip(4);
  reader.text();
  reader.skip(1 + 4);
  const rxOffsetHz = reader.u32(NONE);
  return {
    type: 'configure',
    mode,
    rxOffsetHz: rxOffsetHz === NONE ? null : rxOffsetHz,
    dxCall: reader.text(),
    dxGrid: reader.text(),
  };
}

/** Null for a type that is not acted on. */
export function readRequest(type: number, reader: QtReader): Request | null {
  switch (type) {
    case 3:
      return { type: 'clear' };
    case 4:
      return readReply(reader);
    case 7:
      return { type: 'replay' };
    case 8:
      return { type: 'halt', letsFinish: reader.u8() === 1 };
    case 9:
      return { type: 'freeText', text: reader.text(), sends: reader.u8(1) === 1 };
    case 11:
      return { type: 'location', grid: reader.text() };
    case 13:
      return {
        type: 'highlight',
        call: reader.text().toUpperCase(),
        background: reader.colour(),
        color: reader.colour(),
      };
    case 14:
      return { type: 'profile', name: reader.text() };
    case 15:
      return readConfigure(reader);
    default:
      return null;
  }
}
