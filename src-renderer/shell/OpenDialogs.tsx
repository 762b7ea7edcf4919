import type { ReactNode } from 'react';
import { ImportDialog } from '../log/ImportDialog.tsx';
import { QsoDialog } from '../log/QsoDialog.tsx';
import { Guide } from '../settings/Guide.tsx';
import { useStation } from '../station/store.ts';
import { closeDialog, useDialog } from './dialogs.ts';
import { ShortcutSheet } from './ShortcutSheet.tsx';

/** One at a time. What the operator has opened comes before what is waiting. */
export function OpenDialogs(): ReactNode {
  const { dialog } = useDialog();
  const isGuideDone = useStation(({ settings }) => settings.isGuideDone);
  const pending = useStation(({ state }) => state.pending);
  if (dialog?.kind === 'shortcuts') return <ShortcutSheet />;
  if (dialog?.kind === 'import') return <ImportDialog {...dialog} />;
  if (dialog?.kind === 'qso') return <QsoDialog key={`open ${dialog.id}`} {...dialog} onClose={closeDialog} />;
  if (!isGuideDone) return <Guide />;
  return (
    pending && <QsoDialog key={`${pending.logbook} ${pending.qso.id}`} logbook={pending.logbook} id={pending.qso.id} />
  );
}
