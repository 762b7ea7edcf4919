// Between a contact and ADIF's fields. Whatever has no column of its own is kept as it came.
import { adifBandAt } from '../../../src-shared/bands.ts';
import { InputError } from '../../../src-shared/errors.ts';
import type { Qso } from '../../../src-shared/qso.ts';
import { dateAndTime, DAY_MS } from '../../../src-shared/time.ts';
import { standardMode } from './modes.ts';

export type Fields = Record<string, string>;

/** Also takes the dashes and colons that people type. */
function momentOf(date: string, time: string): number | null {
  const [, year, month, day] = /^(\d{4})-?(\d\d)-?(\d\d)$/.exec(date) ?? [];
  const [, hours, minutes, seconds = '00'] = /^(\d\d):?(\d\d)(?::?(\d\d))?$/.exec(time) ?? [];
  const iso = `${year}-${month}-${day}T${hours}:${minutes}:${seconds}.000Z`;
  const utcMs = Date.parse(iso);
  // The 30th of February would otherwise be taken for a day in March.
  return Number.isNaN(utcMs) || new Date(utcMs).getUTCDate() !== Number(day) ? null : utcMs;
}

function timesOf({ QSO_DATE, TIME_ON, QSO_DATE_OFF, TIME_OFF }: Fields): Pick<Qso, 'startMs' | 'endMs'> {
  const [date, time] = [QSO_DATE ?? QSO_DATE_OFF, TIME_ON ?? TIME_OFF];
  if (date === undefined || time === undefined)
    throw new InputError(`it has no ${date === undefined ? 'date' : 'time'}`);
  if (momentOf(date, '0000') === null) throw new InputError(`"${date}" is not a date (YYYYMMDD)`);
  const startMs = momentOf(date, time);
  if (startMs === null) throw new InputError(`"${time}" is not a time (HHMM or HHMMSS)`);
  const endMs = momentOf(QSO_DATE_OFF ?? date, TIME_OFF ?? '');
  // An end a little before the start is only a time without its seconds.
  const isNextDay = endMs !== null && QSO_DATE_OFF === undefined && endMs < startMs - 60_000;
  return { startMs, endMs: isNextDay ? endMs + DAY_MS : endMs };
}

/** Throws an `InputError` that reads on from "refused:". */
export function qsoFromFields(fields: Fields): Qso {
  const { CALL, GRIDSQUARE, MODE, SUBMODE, BAND, FREQ, RST_SENT, RST_RCVD, STATION_CALLSIGN, MY_GRIDSQUARE, ...rest } =
    fields;
  const { QSO_DATE: _date, TIME_ON: _time, QSO_DATE_OFF, TIME_OFF, ...extra } = rest;
  const upper = (text = ''): string => text.toUpperCase();
  if (CALL === undefined) throw new InputError('it has no call');
  const { startMs, endMs } = timesOf(fields);
  const frequencyHz = /^(?:\d{1,7}[.,]?\d*|[.,]\d+)$/.test(FREQ ?? '')
    ? Math.round(1e6 * Number(FREQ!.replace(',', '.')))
    : null;
  const unread = { ...(frequencyHz === null && { FREQ }), ...(endMs === null && { QSO_DATE_OFF, TIME_OFF }) };
  for (const [name, value] of Object.entries(unread)) if (value !== undefined) extra[name] = value;
  return {
    call: upper(CALL),
    grid: upper(GRIDSQUARE) === 'RR73' ? '' : upper(GRIDSQUARE),
    ...standardMode(upper(MODE), upper(SUBMODE)),
    band: BAND?.toLowerCase() ?? adifBandAt(frequencyHz ?? 0),
    frequencyHz,
    startMs,
    endMs,
    reportSent: RST_SENT ?? '',
    reportReceived: RST_RCVD ?? '',
    myCall: upper(STATION_CALLSIGN),
    myGrid: upper(MY_GRIDSQUARE),
    extra,
  };
}

/** Without the empty ones. */
export function fieldsOf(qso: Qso): Fields {
  const [dateOn, timeOn] = dateAndTime(qso.startMs);
  const [dateOff, timeOff] = dateAndTime(qso.endMs);
  const columns = {
    CALL: qso.call,
    GRIDSQUARE: qso.grid,
    MODE: qso.mode,
    SUBMODE: qso.submode,
    RST_SENT: qso.reportSent,
    RST_RCVD: qso.reportReceived,
    QSO_DATE: dateOn,
    TIME_ON: timeOn,
    QSO_DATE_OFF: dateOff,
    TIME_OFF: timeOff,
    BAND: qso.band,
    FREQ: qso.frequencyHz === null ? '' : (qso.frequencyHz / 1e6).toFixed(6),
    STATION_CALLSIGN: qso.myCall,
    MY_GRIDSQUARE: qso.myGrid,
  };
  return { ...Object.fromEntries(Object.entries(columns).filter(([, value]) => value !== '')), ...qso.extra };
}

/** A field that a record has twice is kept under `NAME:2`, which no real field can be called. */
export function collectFields(list: readonly { name: string; value: string }[]): Fields {
  const fields: Fields = {};
  for (const { name, value } of list) {
    const text = value.includes('\n') ? value.replaceAll(/\r?\n/g, '\r\n') : value;
    let key = name;
    for (let copy = 2; Object.hasOwn(fields, key) && fields[key] !== text; copy++) key = `${name}:${copy}`;
    fields[key] = text;
  }
  return fields;
}
