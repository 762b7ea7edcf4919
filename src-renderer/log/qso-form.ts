// Between a contact's ADIF fields and what its form shows.
import type { Settings } from '../../src-shared/settings.ts';
import { dateAndTime } from '../../src-shared/time.ts';
import { parseNumber } from '../controls/DraftInput.tsx';

export type Fields = Record<string, string>;

export const FORM_LABELS: Fields = {
  CALL: 'Call or MMSI',
  QSO_DATE: 'Date',
  TIME_ON: 'Time, UTC',
  MODE: 'Mode',
  FREQ: 'Frequency, kHz',
  BAND: 'Band',
  RST_SENT: 'Report sent',
  RST_RCVD: 'Report received',
  GRIDSQUARE: 'Grid',
  NAME: 'Name',
  TX_PWR: 'Power, W',
  COMMENT: 'Comment',
};

export function newFields(
  { myCall, myGrid, dialHz, txDialHz, logComment, txPowerWatts }: Settings,
  utcMs: number,
): Fields {
  const [date, time] = dateAndTime(utcMs);
  return {
    QSO_DATE: date,
    TIME_ON: time,
    FREQ: String((txDialHz ?? dialHz) / 1e6),
    COMMENT: logComment,
    TX_PWR: txPowerWatts,
    STATION_CALLSIGN: myCall,
    MY_GRIDSQUARE: myGrid,
  };
}

export function toForm({ SUBMODE, ...fields }: Fields): Fields {
  const { QSO_DATE = '', TIME_ON = '', FREQ = '', MODE = '' } = fields;
  return {
    ...fields,
    QSO_DATE: QSO_DATE.replace(/^(....)(..)(..)$/, '$1-$2-$3'),
    TIME_ON: TIME_ON.replace(/^(..)(..)(..)$/, '$1:$2:$3'),
    MODE: SUBMODE ?? MODE,
    FREQ: FREQ === '' || Number.isNaN(Number(FREQ)) ? FREQ : String(Number((1000 * Number(FREQ)).toFixed(3))),
  };
}

/** What has not been touched goes back exactly as it came. */
export function fromForm(form: Fields, original: Fields): Fields {
  const shown = toForm(original);
  const isKept = (name: string): boolean => form[name] === shown[name];
  const khz = form.FREQ ?? '';
  return {
    ...form,
    ...(isKept('MODE') && { MODE: original.MODE ?? '', SUBMODE: original.SUBMODE ?? '' }),
    FREQ: isKept('FREQ') ? (original.FREQ ?? '') : khz.trim() && (parseNumber(khz) / 1000).toFixed(6),
    // The station works out the band of a new frequency, and the day on which a moved contact ends.
    ...(!isKept('FREQ') && isKept('BAND') && khz.trim() !== '' && { BAND: '' }),
    ...(!isKept('QSO_DATE') && isKept('QSO_DATE_OFF') && { QSO_DATE_OFF: '' }),
  };
}
