import type { ReactNode } from 'react';
import type { Confirmation } from '../../src-shared/station-state.ts';
import { saveSettings } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { DraftInput, parseNumber } from './DraftInput.tsx';
import { formatDial } from './format.ts';

const CONFIRMATIONS: Record<Confirmation, string> = {
  'read-back': 'read back',
  sent: 'sent, not read back',
  typed: 'set by hand',
  none: 'not confirmed',
};

const hzOf = (typedKhz: string): number => Math.round(1000 * parseNumber(typedKhz));

/** The receiver's dial, the transmitter's where it may differ, and how far they can be trusted. */
export function DialInputs({ offersDuplex = false }: { offersDuplex?: boolean }): ReactNode {
  const { service, dialHz, txDialHz } = useSettings();
  const { source, confirmation } = useStationState();
  return (
    <>
      <span className="inline">
        <DraftInput
          className="mono dial"
          aria-label="Dial, kHz"
          inputMode="decimal"
          value={formatDial(dialHz)}
          onCommit={async (text) => saveSettings({ dialHz: hzOf(text) })}
        />
        <span className="quiet">kHz</span>
      </span>
      {(offersDuplex || service === 'maritime' || txDialHz !== null) && (
        <DraftInput
          className="mono tx-dial"
          aria-label="Transmitter's dial, kHz"
          placeholder="Tx simplex"
          value={txDialHz === null ? '' : formatDial(txDialHz)}
          onCommit={async (text) => saveSettings({ txDialHz: text.trim() === '' ? null : hzOf(text) })}
        />
      )}
      {source === 'air' && <span className={`confirmation is-${confirmation}`}>{CONFIRMATIONS[confirmation]}</span>}
    </>
  );
}
