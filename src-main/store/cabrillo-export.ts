// Cabrillo 3.0.
import type { Qso } from '../../src-shared/qso.ts';
import type { Settings } from '../../src-shared/settings.ts';

/** Above 30 MHz a band's token stands for the frequency. */
const BAND_TOKENS: Record<string, string> = {
  '6m': '50',
  '4m': '70',
  '2m': '144',
  '1.25m': '222',
  '70cm': '432',
  '33cm': '902',
  '23cm': '1.2G',
  '13cm': '2.3G',
  '9cm': '3.4G',
  '6cm': '5.7G',
  '3cm': '10G',
};
/** For a contact that has only its band. */
const BAND_EDGES_KHZ: Record<string, string> = {
  '160m': '1800',
  '80m': '3500',
  '40m': '7000',
  '20m': '14000',
  '15m': '21000',
  '10m': '28000',
};
const MODE_TOKENS: Record<string, string> = { CW: 'CW', SSB: 'PH', AM: 'PH', FM: 'FM', RTTY: 'RY' };
/** Where Cabrillo's name for a contest is not ADIF's. */
const CONTEST_NAMES: Record<string, string> = { 'ARRL-FIELD-DAY': 'ARRL-FD' };
const NO_GRID = 'ZZ00';

function exchangeOf(text: string | undefined, report: string, serial: string | undefined, grid: string): string {
  // Other loggers keep the report apart from the rest of the exchange.
  if (serial !== undefined && text === undefined) return `${report} ${serial.padStart(4, '0')}`;
  return text ?? (grid.slice(0, 4) || NO_GRID);
}

function qsoLine(qso: Qso, myCall: string): string {
  const { STX_STRING, STX, SRX_STRING, SRX } = qso.extra;
  const khz = qso.frequencyHz === null ? (BAND_EDGES_KHZ[qso.band] ?? '0') : String(Math.floor(qso.frequencyHz / 1000));
  const iso = new Date(qso.startMs).toISOString();
  const columns = [
    (BAND_TOKENS[qso.band] ?? khz).padStart(5),
    MODE_TOKENS[qso.mode] ?? 'DG',
    iso.slice(0, 10),
    iso.slice(11, 16).replace(':', ''),
    (qso.myCall || myCall).padEnd(12),
    exchangeOf(STX_STRING, qso.reportSent, STX, qso.myGrid).padEnd(13),
    qso.call.padEnd(12),
    exchangeOf(SRX_STRING, qso.reportReceived, SRX, qso.grid),
  ];
  return `QSO: ${columns.join(' ')}`;
}

/** `qsos` are in time order. */
export function* formatCabrillo(
  qsos: Iterable<Qso>,
  contest: string,
  { myCall, myGrid, cabrilloHeader }: Settings,
): Generator<string> {
  const line = (text: string): string =>
    `${text
      .normalize('NFKD')
      .replaceAll(/[^ -~]/g, '')
      .trimEnd()}\r\n`;
  const own = [
    `CONTEST: ${CONTEST_NAMES[contest] ?? contest}`,
    `CALLSIGN: ${myCall}`,
    `GRID-LOCATOR: ${myGrid}`,
    'CREATED-BY: Sparks',
  ];
  yield ['START-OF-LOG: 3.0', ...own, ...cabrilloHeader.split('\n').filter((text) => text.includes(':'))]
    .map(line)
    .join('');
  for (const qso of qsos) yield line(qsoLine(qso, myCall));
  yield line('END-OF-LOG:');
}
