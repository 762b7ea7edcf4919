// ADIF 3.1, in its ADI form.
import type { Qso } from '../../src-shared/qso.ts';

/** The mode that each submode belongs to. */
const PARENT_MODES: Record<string, string> = { FT4: 'MFSK' };

function field(name: string, value: string): string {
  return value === '' ? '' : `<${name}:${Buffer.byteLength(value)}>${value} `;
}

/** `YYYYMMDD` and `HHMMSS`. */
function dateAndTime(utcMs: number | null): [string, string] {
  const digits = utcMs === null ? '' : new Date(utcMs).toISOString().replaceAll(/\D/g, '');
  return [digits.slice(0, 8), digits.slice(8, 14)];
}

function record(qso: Qso): string {
  const [dateOn, timeOn] = dateAndTime(qso.startMs);
  const [dateOff, timeOff] = dateAndTime(qso.endMs);
  const parent = PARENT_MODES[qso.mode];
  const fields = {
    CALL: qso.call,
    GRIDSQUARE: qso.grid,
    MODE: parent ?? qso.mode,
    SUBMODE: parent === undefined ? '' : qso.mode,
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
    ...qso.extra,
  };
  return `${Object.entries(fields)
    .map(([name, value]) => field(name, value))
    .join('')}<EOR>\n`;
}

/** The header, then a line for each contact. */
export function* formatAdif(qsos: Iterable<Qso>, utcMs: number): Generator<string> {
  const header =
    field('ADIF_VER', '3.1.6') +
    field('CREATED_TIMESTAMP', dateAndTime(utcMs).join(' ')) +
    field('PROGRAMID', 'Sparks');
  yield `Sparks log. Text is UTF-8, and lengths count bytes.\n${header}<EOH>\n`;
  for (const qso of qsos) yield record(qso);
}
