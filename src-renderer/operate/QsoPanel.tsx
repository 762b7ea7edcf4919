// The DX station, Tx 1 to 6, and the buttons that transmit.
import './qso-panel.css';
import type { ReactNode } from 'react';
import { TX_STEPS, type TxStep } from '../../src-shared/ftx.ts';
import { pathBetween } from '../../src-shared/grid.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { DriveSlider } from '../controls/Levels.tsx';
import { Segments } from '../controls/Segments.tsx';
import { act, request } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

const PARITIES = [
  ['even', 'Tx even'],
  ['odd', 'Tx odd'],
] as const;

function DxStation(): ReactNode {
  const { myGrid } = useSettings();
  const { dxCall, dxGrid } = useStationState().qso;
  const path = pathBetween(myGrid, dxGrid);
  return (
    <div className="dx">
      <DraftInput
        className="mono dx-call"
        aria-label="DX call"
        placeholder="DX call"
        value={dxCall}
        onCommit={(call) => request({ type: 'setDx', call, grid: '' })}
      />
      <DraftInput
        className="mono dx-grid"
        aria-label="DX grid"
        placeholder="Grid"
        value={dxGrid}
        onCommit={(grid) => request({ type: 'setDx', call: dxCall, grid })}
      />
      <span className="path quiet" title="Distance and bearing">
        {path !== null &&
          `${Math.round(path.distanceKm).toLocaleString('en')} km · ${Math.round(path.bearingDeg) % 360}°`}
      </span>
    </div>
  );
}

function TxMessage({ step }: { step: TxStep }): ReactNode {
  const { qso } = useStationState();
  const shared = { className: 'mono', 'aria-label': `Tx ${step} message`, value: qso.messages[step - 1] ?? '' };
  return (
    <div className={step === qso.step ? 'tx-message is-next' : 'tx-message'}>
      <button
        type="button"
        aria-pressed={step === qso.step}
        title="Send this next"
        onClick={() => act({ type: 'selectStep', step })}
      >
        Tx {step}
      </button>
      {step === 5 || step === 6 ? (
        <DraftInput
          {...shared}
          title="Type your own text; clear it for the usual"
          onCommit={(text) => request({ type: 'setText', step, text })}
        />
      ) : (
        <input {...shared} readOnly tabIndex={-1} />
      )}
    </div>
  );
}

export function QsoPanel(): ReactNode {
  const { qso, sending, isMonitoring, refusal, problems } = useStationState();
  const isTuning = sending?.kind === 'tune';
  return (
    <section className="panel qso" aria-label="QSO">
      <DxStation />
      <div className="tx-messages">
        {TX_STEPS.map((step) => (
          <TxMessage key={step} step={step} />
        ))}
      </div>
      <div className="tx-options">
        <Segments
          label="Slot"
          value={qso.parity}
          choices={PARITIES}
          onChange={(parity) => act({ type: 'setParity', parity })}
        />
        <span className="inline drive">
          <span className="quiet">Drive</span> <DriveSlider />
        </span>
      </div>
      <div className="tx-buttons">
        <button
          type="button"
          className="keys"
          aria-pressed={qso.isEnabled}
          onClick={() => act({ type: 'enableTx', isOn: !qso.isEnabled })}
        >
          Enable Tx
        </button>
        <button type="button" onClick={() => act({ type: 'callCq' })}>
          Call CQ
        </button>
        <button
          type="button"
          className="keys"
          aria-pressed={isTuning}
          onClick={() => act({ type: 'tune', isOn: !isTuning })}
        >
          Tune
        </button>
        <button type="button" aria-pressed={isMonitoring} onClick={() => act({ type: 'monitor', isOn: !isMonitoring })}>
          Monitor
        </button>
      </div>
      {refusal !== null && !problems.some(({ text }) => text.includes(refusal)) && (
        <p className="refusal">Cannot transmit: {refusal}.</p>
      )}
    </section>
  );
}
