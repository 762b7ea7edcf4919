import type { ReactNode } from 'react';
import { Dialog } from '../controls/Dialog.tsx';
import { useStation } from '../station/store.ts';
import { closeDialog } from './dialogs.ts';
import { shortcutsFor } from './shortcuts.ts';

export function ShortcutSheet(): ReactNode {
  const shortcuts = shortcutsFor(useStation((station) => station));
  return (
    <Dialog title="Keyboard shortcuts" isWide>
      <dl className="shortcuts">
        {[{ label: 'Esc', does: 'Halt, on every screen' }, ...shortcuts].map(({ label, does }) => (
          <div key={label}>
            <dt className="mono">{label}</dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
      <footer className="row">
        <span className="quiet spacer">A browser keeps a few of these for itself.</span>
        <button type="button" className="primary" onClick={closeDialog}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
