import { contestNameOf } from '../../src-shared/contests.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { formatAdif } from './adif/writer.ts';
import { formatCabrillo } from './cabrillo-export.ts';
import { formatCsv } from './csv-export.ts';
import type { Logbook } from './logbook.ts';

export const EXPORT_FORMATS = ['adif', 'csv', 'cabrillo'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/**
 * Cabrillo holds one contest: the one named; else the one being worked, from its start; else the last in the log. A log
 * without any goes out whole.
 */
function* exportContest(logbook: Logbook, settings: Settings, named: string | undefined): Generator<string> {
  let contest = named?.toUpperCase() ?? contestNameOf(settings);
  const fromMs = named === undefined && contest !== '' ? settings.contestStartMs : undefined;
  if (contest === '') {
    for (const { extra } of logbook.oldestFirst()) {
      contest = extra.CONTEST_ID?.toUpperCase() ?? contest;
      yield '';
    }
  }
  const qsos = logbook
    .oldestFirst({ text: contest, fromMs })
    .filter(({ extra }) => (extra.CONTEST_ID?.toUpperCase() ?? '') === contest);
  yield* formatCabrillo(qsos, contest, settings);
}

export function exportLog(
  logbook: Logbook,
  format: ExportFormat,
  settings: Settings,
  contest?: string,
): Generator<string> {
  if (format === 'cabrillo') return exportContest(logbook, settings, contest);
  return format === 'csv'
    ? formatCsv(logbook.oldestFirst())
    : formatAdif(logbook.oldestFirst(), logbook.definitions(), Date.now());
}
