// The two logbooks, and everything that the operator does to them.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StationEvent } from '../../../src-shared/api.ts';
import { InputError, messageOf } from '../../../src-shared/errors.ts';
import { LOGBOOKS, type ImportReport, type LogbookName, type LoggedQso, type Qso } from '../../../src-shared/qso.ts';
import type { StationState } from '../../../src-shared/station-state.ts';
import { builtFile } from '../../dsp/built-file.ts';
import { CountryFile } from '../../interop/country-file.ts';
import { collectFields, fieldsOf, qsoFromFields, type Fields } from '../../store/adif/fields.ts';
import { importAdif } from '../../store/adif/importer.ts';
import type { Database } from '../../store/database.ts';
import { inSlices } from '../../store/slices.ts';
import { decodeText } from '../../store/text-file.ts';
import { OpenLog } from './open-log.ts';

const readCountryFile = (path: string): CountryFile => new CountryFile(decodeText(readFileSync(path)).text);

/** Stricter than an import, which must take what it is given. */
function qsoFromForm(form: Fields): Qso {
  const list = Object.entries(form).map(([name, value]) => ({ name: name.trim().toUpperCase(), value: value.trim() }));
  const fields = collectFields(list.filter(({ value }) => value !== ''));
  try {
    const qso = qsoFromFields(fields);
    if (!/^[A-Z0-9/-]{3,}$/.test(qso.call)) throw new InputError(`"${qso.call}" is neither a call sign nor an MMSI`);
    if (/^\d+$/.test(qso.call) && qso.call.length !== 9) throw new InputError('an MMSI has 9 digits');
    if (!/^(?:[A-R]{2}(?:\d\d(?:[A-X]{2}(?:\d\d)?)?)?)?$/.test(qso.grid))
      throw new InputError(`"${qso.grid}" is not a grid`);
    if (qso.extra.FREQ !== undefined) throw new InputError(`"${qso.extra.FREQ}" is not a frequency`);
    return qso;
  } catch (error) {
    throw new InputError(`The contact cannot be saved: ${messageOf(error)}`);
  }
}

export class LogDesk {
  readonly logs: Record<LogbookName, OpenLog>;
  countryFile: CountryFile;
  /** Why the user's own country file is not in use. */
  warning: string | null = null;
  importProgress: number | null = null;
  private readonly countryPath: string;
  private readonly emit: (event: StationEvent) => void;
  private outsideVersion: number;

  constructor(database: Database, dataDir: string, emit: (event: StationEvent) => void) {
    this.logs = { real: new OpenLog(database, 'real'), practice: new OpenLog(database, 'practice') };
    this.countryPath = join(dataDir, 'cty.dat');
    this.emit = emit;
    this.countryFile = this.loadCountryFile();
    this.outsideVersion = this.logs.real.logbook.outsideVersion;
    for (const name of LOGBOOKS) this.logs[name].recount(this.countryFile);
  }

  get pending(): StationState['pending'] {
    const logbook = LOGBOOKS.find((name) => this.logs[name].pending.length > 0);
    return logbook === undefined ? null : { logbook, qso: this.logs[logbook].pending[0]! };
  }

  /** A contact that is to wait for the operator is stored too, so that a crash does not lose it. */
  add(logbook: LogbookName, qso: Qso, isPending: boolean): LoggedQso {
    const log = this.logs[logbook];
    const stored = log.logbook.add(qso, isPending);
    if (isPending) log.pending.push(stored);
    else this.announce(logbook, stored);
    return stored;
  }

  fields(logbook: LogbookName, id: number): Fields {
    return fieldsOf(this.find(logbook, id));
  }

  save(logbook: LogbookName, id: number | undefined, form: Fields): LoggedQso {
    if (id === undefined) return this.add(logbook, qsoFromForm(form), false);
    const log = this.logs[logbook];
    const qso = { ...qsoFromForm(form), id: this.find(logbook, id).id };
    log.logbook.replace(qso);
    if (log.pending.some((other) => other.id === id)) {
      log.pending = log.logbook.pending();
      this.announce(logbook, qso);
    } else this.changed(logbook);
    return qso;
  }

  async remove(logbook: LogbookName, ids: number[]): Promise<{ deleted: number }> {
    return { deleted: await this.change(logbook, this.logs[logbook].logbook.remove(ids)) };
  }

  async undoRemoval(logbook: LogbookName): Promise<{ restored: number }> {
    return { restored: await this.change(logbook, this.logs[logbook].logbook.undoRemoval()) };
  }

  async import(logbook: LogbookName, name: string, bytes: Uint8Array): Promise<ImportReport> {
    if (this.importProgress !== null) throw new InputError('Another log is being imported');
    this.importProgress = 0;
    const onProgress = (fraction: number): void => void (this.importProgress = Number(fraction.toFixed(2)));
    try {
      return await this.change(logbook, importAdif(this.logs[logbook].logbook, name, bytes, { onProgress }));
    } finally {
      this.importProgress = null;
    }
  }

  /** The old one stays unless the new one can be read. */
  replaceCountryFile(name: string, bytes: Uint8Array): CountryFile {
    let countryFile: CountryFile;
    try {
      countryFile = new CountryFile(decodeText(bytes).text);
    } catch (error) {
      throw new InputError(`${name}: ${messageOf(error)}`);
    }
    writeFileSync(`${this.countryPath}.new`, bytes, { flush: true });
    renameSync(`${this.countryPath}.new`, this.countryPath);
    [this.countryFile, this.warning] = [countryFile, null];
    for (const logbook of LOGBOOKS) this.changed(logbook);
    return countryFile;
  }

  /** `sparks log import` may have run beside us. */
  noticeOutsideChanges(): void {
    const { outsideVersion } = this.logs.real.logbook;
    if (outsideVersion !== this.outsideVersion) for (const logbook of LOGBOOKS) this.changed(logbook);
    this.outsideVersion = outsideVersion;
  }

  close(): void {
    for (const name of LOGBOOKS) this.logs[name].close();
  }

  private find(logbook: LogbookName, id: number): LoggedQso {
    const [qso] = this.logs[logbook].logbook.read([id]);
    if (qso === undefined) throw new InputError('That contact is no longer in the log');
    return qso;
  }

  private announce(logbook: LogbookName, qso: LoggedQso): void {
    this.logs[logbook].noteAdded(qso);
    this.emit({ type: 'logged', logbook, qso });
  }

  private async change<Result>(logbook: LogbookName, work: Generator<void, Result>): Promise<Result> {
    try {
      return await inSlices(work);
    } finally {
      this.changed(logbook);
    }
  }

  private changed(logbook: LogbookName): void {
    this.logs[logbook].recount(this.countryFile);
    this.emit({ type: 'logChanged' });
  }

  private loadCountryFile(): CountryFile {
    try {
      if (existsSync(this.countryPath)) return readCountryFile(this.countryPath);
    } catch (error) {
      this.warning = `${this.countryPath} cannot be used (${messageOf(error)}), so the one that came with Sparks is.`;
    }
    return readCountryFile(builtFile('cty/cty.dat'));
  }
}
