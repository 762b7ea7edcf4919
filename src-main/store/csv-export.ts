import { stringify } from 'csv-stringify/sync';
import type { Qso } from '../../src-shared/qso.ts';
import { fieldsOf } from './adif/fields.ts';

// prettier-ignore
const COLUMNS = [
  'QSO_DATE', 'TIME_ON', 'TIME_OFF', 'CALL', 'GRIDSQUARE', 'BAND', 'FREQ', 'MODE', 'SUBMODE', 'RST_SENT', 'RST_RCVD', 'NAME',
  'QTH', 'COMMENT', 'TX_PWR', 'STATION_CALLSIGN', 'MY_GRIDSQUARE', 'CONTEST_ID', 'STX_STRING', 'SRX_STRING', 'QSL_RCVD',
  'LOTW_QSL_RCVD', 'EQSL_QSL_RCVD',
];

/** Cells are quoted, and one that a spreadsheet would run as a formula gets an apostrophe before it; `-07` too. */
export function* formatCsv(qsos: Iterable<Qso>): Generator<string> {
  const options = { escape_formulas: true, quoted_string: true, record_delimiter: 'windows' } as const;
  // The mark is how Excel knows that it is UTF-8.
  yield stringify([COLUMNS], { ...options, bom: true });
  for (const qso of qsos) {
    const [date, time] = new Date(qso.startMs).toISOString().slice(0, 19).split('T');
    const timeOff = qso.endMs === null ? '' : new Date(qso.endMs).toISOString().slice(11, 19);
    const fields: Record<string, string | undefined> = {
      ...fieldsOf(qso),
      QSO_DATE: date,
      TIME_ON: time,
      TIME_OFF: timeOff,
    };
    yield stringify([COLUMNS.map((name) => fields[name]?.trim())], options);
  }
}
