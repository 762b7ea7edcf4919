import { create } from 'zustand';
import type { ImportReport, LogbookName } from '../../src-shared/qso.ts';

export type OpenDialog =
  | { kind: 'shortcuts' }
  | { kind: 'qso'; logbook: LogbookName; id?: number; fields?: Record<string, string> }
  | { kind: 'import'; name: string; report: ImportReport };

export const useDialog = create<{ dialog: OpenDialog | null }>(() => ({ dialog: null }));

export const openDialog = (dialog: OpenDialog): void => useDialog.setState({ dialog });
export const closeDialog = (): void => useDialog.setState({ dialog: null });
