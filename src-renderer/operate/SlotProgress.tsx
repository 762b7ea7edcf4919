import type { ReactNode } from 'react';
import { parityAt, SLOT_MS, slotStartAt } from '../../src-shared/ftx.ts';
import type { StationState } from '../../src-shared/station-state.ts';
import { useSettings, useStation, useStationState } from '../station/store.ts';

function doing({ sending, isMonitoring, isDecoding }: StationState): string {
  if (sending !== null) return 'Transmitting';
  if (!isMonitoring) return 'Monitor is off';
  return isDecoding ? 'Decoding' : 'Receiving';
}

export function SlotProgress(): ReactNode {
  const { mode } = useSettings();
  const state = useStationState();
  const utcMs = useStation(({ pulse }) => pulse.utcMs);
  const slotMs = slotStartAt(utcMs, mode);
  const { medianDtSeconds, qso, sending } = state;
  const waitMs = slotMs + SLOT_MS[mode] * (parityAt(utcMs, mode) === qso.parity ? 2 : 1) - utcMs;
  return (
    <div className="slot">
      <div
        key={slotMs}
        className={sending === null ? 'slot-bar' : 'slot-bar is-sending'}
        style={{ width: `${(100 * (utcMs - slotMs)) / SLOT_MS[mode]}%` }}
      />
      <span>
        {doing(state)} · {parityAt(utcMs, mode)} slot
      </span>
      <span className="spacer">
        {qso.nextText !== null && sending === null && `In ${Math.ceil(waitMs / 1000)} s: ${qso.nextText}`}
      </span>
      {medianDtSeconds !== null && (
        <span title="The median DT of the stations heard">DT {medianDtSeconds.toFixed(1)} s</span>
      )}
      <span className="mono">
        {String(Math.floor((utcMs - slotMs) / 1000)).padStart(2, '0')}/{SLOT_MS[mode] / 1000}
      </span>
    </div>
  );
}
