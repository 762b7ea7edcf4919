import type { ReactNode } from 'react';
import { summarise, type ImportReport } from '../../src-shared/qso.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { closeDialog } from '../shell/dialogs.ts';

const OUTCOMES = { refused: 'Refused', repaired: 'Repaired', duplicate: 'Duplicates' };

export function ImportDialog({ name, report }: { name: string; report: ImportReport }): ReactNode {
  return (
    <Dialog title={name} label="Import report">
      <p>
        <strong>{summarise(report)}</strong>
      </p>
      {Object.entries(OUTCOMES).map(([outcome, title]) => {
        const reasons = report.reasons.filter((each) => each.outcome === outcome);
        return (
          reasons.length > 0 && (
            <details key={outcome} open={outcome !== 'duplicate'}>
              <summary>{title}</summary>
              <ul className="reasons">
                {reasons.map(({ record, call, reason }) => (
                  <li key={`${record} ${reason}`}>
                    <span className="quiet">Record {record}</span> <span className="mono">{call}</span> {reason}
                  </li>
                ))}
              </ul>
            </details>
          )
        );
      })}
      <footer className="row">
        <span className="spacer" />
        <button type="button" className="primary" onClick={closeDialog}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
