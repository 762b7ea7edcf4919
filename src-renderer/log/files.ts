import type { ImportReport } from '../../src-shared/qso.ts';
import { openDialog } from '../shell/dialogs.ts';
import { post, showError } from '../station/connection.ts';

/** Always into the real log, though a newcomer is looking at the practice one. */
export function importLog(file: File): void {
  post<ImportReport>('/log', file).then((report) => openDialog({ kind: 'import', name: file.name, report }), showError);
}
