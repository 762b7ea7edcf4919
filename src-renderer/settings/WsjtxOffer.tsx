import { useState, type ReactNode } from 'react';
import { summarise } from '../../src-shared/qso.ts';
import { request, showError } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';

/** Shown only where WSJT-X has been used on this computer. */
export function WsjtxOffer(): ReactNode {
  const found = useAnswer({ type: 'findWsjtx' });
  const [outcome, setOutcome] = useState<string | null>(null);
  if (!found) return null;

  async function bringAlong(): Promise<void> {
    const { settings, report } = await request({ type: 'importWsjtx' });
    setOutcome(`${settings.length} settings taken over${report === null ? '' : `; log: ${summarise(report)}`}.`);
  }
  return (
    <div className="offer row wide">
      <span className="spacer">
        {outcome ?? `WSJT-X is set up on this computer${found.myCall && ` for ${found.myCall}`}.`}
      </span>
      {outcome === null && (
        <button type="button" onClick={() => void bringAlong().catch(showError)}>
          Import its {found.hasLog ? 'log and settings' : 'settings'}
        </button>
      )}
    </div>
  );
}
