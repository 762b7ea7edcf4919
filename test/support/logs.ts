import { Random } from '../../src-main/dsp/random.ts';
import { inventStations } from '../../src-main/station/practice/roster.ts';

/** An ADIF file like a busy station's: a contact every 25 minutes from 2015 on, with all the fields that WSJT-X writes. */
export function inventLog(count) {
  const random = new Random(1);
  const records = Array.from({ length: count }, (_, index) => {
    const [{ call, grid }] = inventStations(1, random);
    const digits = new Date(Date.UTC(2015, 0, 1) + index * 1_500_000).toISOString().replaceAll(/\D/g, '');
    const [band, freq] = random.pick([
      ['80m', '3.574'],
      ['40m', '7.075'],
      ['20m', '14.075'],
      ['15m', '21.075'],
      ['10m', '28.075'],
    ]);
    const fields = {
      call,
      gridsquare: grid.slice(0, 2) + String(Math.floor(100 * random.uniform())).padStart(2, '0'),
      ...(index % 5 === 0 ? { mode: 'MFSK', submode: 'FT4' } : { mode: 'FT8' }),
      rst_sent: `-1${index % 10}`,
      rst_rcvd: `-0${index % 7}`,
      qso_date: digits.slice(0, 8),
      time_on: digits.slice(8, 14),
      qso_date_off: digits.slice(0, 8),
      time_off: `${digits.slice(8, 12)}45`,
      band,
      freq,
      station_callsign: 'K1ABC',
      my_gridsquare: 'FN42',
      tx_pwr: '100',
      comment: random.pick(['Thanks for the QSO', 'POTA', 'Grey line', 'Déjà vu']),
      lotw_qsl_rcvd: random.pick('YNN'),
    };
    return `${Object.entries(fields)
      .map(([name, value]) => `<${name}:${Buffer.byteLength(value)}>${value} `)
      .join('')}<eor>\n`;
  });
  return `An invented log<eoh>\n${records.join('')}`;
}
