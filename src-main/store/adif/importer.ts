// Brings an ADIF file into a logbook: adds what is new, and takes confirmations from what is not.
import { InputError } from '../../../src-shared/errors.ts';
import { CONFIRMATION_FIELDS, isYes, type ImportReport, type LoggedQso, type Qso } from '../../../src-shared/qso.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import type { Logbook } from '../logbook.ts';
import { inBatches } from '../slices.ts';
import { decodeText } from '../text-file.ts';
import { collectFields, qsoFromFields, type Fields } from './fields.ts';
import { isSameMode } from './modes.ts';
import { readAdif, type AdifRecord } from './reader.ts';

/** One commit. Small enough to keep the thread for only a few tens of milliseconds. */
const BATCH_RECORDS = 1000;
const MAX_REASONS = 1000;
/** Two loggers at one station differ by minutes at most; a confirmation has the other station's time. */
const DUPLICATE_WINDOW_MS = 5 * 60_000;
const CONFIRMATION_WINDOW_MS = 30 * 60_000;
const CONFIRMATION_DATES = { QSL_RCVD: 'QSLRDATE', LOTW_QSL_RCVD: 'LOTW_QSLRDATE', EQSL_QSL_RCVD: 'EQSL_QSLRDATE' };

type Service = 'lotw' | 'eqsl-inbox' | null;

/** In a LoTW download, the fields of a paper card speak of LoTW itself. */
function asLotw({ QSL_RCVD, QSLRDATE, ...rest }: Fields): Fields {
  return { ...rest, ...(QSL_RCVD && { LOTW_QSL_RCVD: QSL_RCVD }), ...(QSLRDATE && { LOTW_QSLRDATE: QSLRDATE }) };
}

/** The contact with the record's confirmations, or null if it has them all. */
function confirmed(qso: LoggedQso, record: Qso): LoggedQso | null {
  const news = CONFIRMATION_FIELDS.filter((name) => isYes(record.extra[name]) && !isYes(qso.extra[name]));
  if (news.length === 0) return null;
  const names = news.flatMap((name) => [name, CONFIRMATION_DATES[name]]).filter((name) => name in record.extra);
  return {
    ...qso,
    grid: qso.grid || record.grid,
    extra: { ...qso.extra, ...Object.fromEntries(names.map((name) => [name, record.extra[name]!])) },
  };
}

class Importer {
  readonly report: ImportReport = { added: 0, duplicates: 0, refused: 0, confirmed: 0, reasons: [] };
  private readonly logbook: Logbook;
  private readonly lastOldId: number;
  /** A contact stands for one record only, so a second QSO a few minutes after it is not lost. */
  private readonly matched = new Set<number>();
  private readonly typed = new Set<string>();
  private readonly noted = { refused: 0, duplicate: 0, repaired: 0 };
  private service: Service = null;
  private count = 0;

  constructor(logbook: Logbook) {
    this.logbook = logbook;
    this.lastOldId = logbook.lastId();
  }

  take({ end, fields: list, repairs }: AdifRecord): void {
    const fields = collectFields(list);
    for (const { name, value, type } of list) {
      const userdef = /^USERDEF\d+$/.test(name) ? value : null;
      const defined = userdef?.split(',')[0]!.toUpperCase() ?? (type !== '' && name.startsWith('APP_') ? name : null);
      if (defined !== null && !this.typed.has(defined)) this.logbook.define({ name: defined, type, userdef });
      if (defined !== null) this.typed.add(defined);
    }
    if (end === 'EOH') {
      const program = fields.PROGRAMID ?? '';
      this.service = /^lotw/i.test(program) ? 'lotw' : /eqsl.*inbox/i.test(program) ? 'eqsl-inbox' : null;
      return;
    }
    // What follows the last record is a cut-off contact only if it has begun like one.
    if (end === null && fields.CALL === undefined && fields.QSO_DATE === undefined) return;
    this.count++;
    const call = fields.CALL ?? '';
    for (const repair of repairs) this.note(call, 'repaired', repair);
    try {
      if (end === null) throw new InputError('the file ends before its <EOR>');
      this.merge(qsoFromFields(this.service === 'lotw' ? asLotw(fields) : fields));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.report.refused++;
      this.note(call, 'refused', error.message);
    }
  }

  private merge(record: Qso): void {
    const { report, logbook } = this;
    if (this.service === 'eqsl-inbox') record.extra = { EQSL_QSL_RCVD: 'Y' };
    const match = this.findMatch(record);
    if (match === undefined) {
      if (this.service === 'eqsl-inbox') throw new InputError('it is an eQSL for a contact that is not in the log');
      logbook.add(record);
      report.added++;
      return;
    }
    this.matched.add(match.id);
    report.duplicates++;
    this.note(record.call, 'duplicate', `the log has this call, band and mode at ${formatUtc(match.startMs)}`);
    const update = confirmed(match, record);
    if (update === null) return;
    logbook.replace(update);
    report.confirmed++;
  }

  private findMatch(record: Qso): LoggedQso | undefined {
    const apartMs = ({ startMs }: Qso): number => Math.abs(startMs - record.startMs);
    const isSameChannel = ({ band, frequencyHz }: Qso): boolean =>
      band === record.band && (band !== '' || Math.abs((frequencyHz ?? 0) - (record.frequencyHz ?? 0)) < 3000);
    return this.logbook
      .near(record.call, record.startMs, this.service === null ? DUPLICATE_WINDOW_MS : CONFIRMATION_WINDOW_MS)
      .filter((qso) => isSameChannel(qso) && isSameMode(qso, record))
      .filter((qso) => apartMs(qso) < 1000 || (qso.id <= this.lastOldId && !this.matched.has(qso.id)))
      .toSorted((a, b) => apartMs(a) - apartMs(b))[0];
  }

  private note(call: string, outcome: keyof Importer['noted'], reason: string): void {
    if (this.noted[outcome]++ < MAX_REASONS) this.report.reasons.push({ record: this.count, call, outcome, reason });
  }
}

export interface ImportOptions {
  /** Of a file that is neither UTF-8 nor UTF-16. */
  codePage?: string | undefined;
  onProgress?: (fraction: number) => void;
}

/** For `inSlices`. An import that is interrupted keeps what it had, and running it again adds the rest. */
export function* importAdif(
  logbook: Logbook,
  name: string,
  bytes: Uint8Array,
  options: ImportOptions = {},
): Generator<void, ImportReport> {
  const { text } = decodeText(bytes, options.codePage);
  const records = readAdif(text);
  const importer = new Importer(logbook);
  for (const batch of inBatches(records, BATCH_RECORDS)) {
    logbook.inOneCommit(() => batch.forEach((record) => importer.take(record)));
    options.onProgress?.(batch.at(-1)?.progress ?? 1);
    yield;
  }
  const { added, duplicates, refused } = importer.report;
  if (added + duplicates + refused > 0 || /<eo?h>/i.test(text)) return importer.report;
  throw new InputError(
    `${name}: ${text.trim() === '' ? 'the file is empty' : /<ADX>/i.test(text) ? 'it is ADX; export the log as ADI' : 'it holds no ADIF records'}`,
  );
}
