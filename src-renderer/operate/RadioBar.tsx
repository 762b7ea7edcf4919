// Mode, band and dial, and the audio frequencies.
import type { ReactNode } from 'react';
import { bandAt, BANDS, type Band } from '../../src-shared/bands.ts';
import { FTX_MODES, type FtxMode } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Confirmation } from '../../src-shared/station-state.ts';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import { LevelMeter } from '../controls/Levels.tsx';
import { Segments } from '../controls/Segments.tsx';
import { change, saveSettings } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

const CONFIRMATIONS: Record<Confirmation, string> = {
  sent: 'sent, not read back',
  typed: 'set by hand',
  none: 'not confirmed',
};
const MODES = FTX_MODES.map((mode) => [mode, mode.toUpperCase()] as const);

const khz = (hz: number): string => (hz / 1000).toFixed(hz % 100 === 0 ? 1 : 3);
const hzOf = (typedKhz: string): number => Math.round(1000 * parseNumber(typedKhz));

function usualDial(band: Band, mode: FtxMode): number {
  return band.dialsHz[mode] ?? band.dialsHz.ft8 ?? band.lowHz;
}

/** A dial that is on one mode's usual frequency moves to the other's. */
function changeMode({ service, dialHz, mode: from }: Settings, mode: FtxMode): void {
  const band = bandAt(service, dialHz);
  change(band?.dialsHz[from] === dialHz ? { mode, dialHz: usualDial(band, mode) } : { mode });
}

function Dial(): ReactNode {
  const { service, mode, dialHz, txDialHz } = useSettings();
  const { source, confirmation } = useStationState();
  const bands = BANDS[service];
  const selectBand = (band?: Band): void => band && change({ dialHz: usualDial(band, mode), txDialHz: null });
  return (
    <>
      <select
        aria-label="Band"
        value={bandAt(service, dialHz)?.name ?? ''}
        onChange={({ target }) => selectBand(bands.find(({ name }) => name === target.value))}
      >
        <option value="" hidden>
          No band
        </option>
        {bands.map(({ name }) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <span className="inline">
        <DraftInput
          className="mono dial"
          aria-label="Dial, kHz"
          inputMode="decimal"
          value={khz(dialHz)}
          onCommit={async (text) => saveSettings({ dialHz: hzOf(text) })}
        />
        <span className="quiet">kHz</span>
      </span>
      {(service === 'maritime' || txDialHz !== null) && (
        <DraftInput
          className="mono tx-dial"
          aria-label="Transmitter's dial, kHz"
          placeholder="Tx simplex"
          value={txDialHz === null ? '' : khz(txDialHz)}
          onCommit={async (text) => saveSettings({ txDialHz: text.trim() === '' ? null : hzOf(text) })}
        />
      )}
      {source === 'air' && <span className={`confirmation is-${confirmation}`}>{CONFIRMATIONS[confirmation]}</span>}
    </>
  );
}

function Offset({ name, setting }: { name: 'Rx' | 'Tx'; setting: 'rxOffsetHz' | 'txOffsetHz' }): ReactNode {
  const settings = useSettings();
  return (
    <span className="inline">
      <strong className={`offset-name is-${name.toLowerCase()}`}>{name}</strong>
      <DraftInput
        className="mono offset"
        aria-label={`${name} frequency, Hz`}
        inputMode="numeric"
        value={settings[setting]}
        onCommit={async (text) => saveSettings({ [setting]: parseNumber(text) })}
      />
    </span>
  );
}

export function RadioBar(): ReactNode {
  const settings = useSettings();
  return (
    <section className="radio-bar" aria-label="Radio">
      <Segments label="Mode" value={settings.mode} choices={MODES} onChange={(mode) => changeMode(settings, mode)} />
      <Dial />
      <span className="spacer" />
      <Offset name="Rx" setting="rxOffsetHz" />
      <Offset name="Tx" setting="txOffsetHz" />
      <label className="inline">
        <input
          type="checkbox"
          checked={settings.holdTxOffset}
          onChange={({ target }) => change({ holdTxOffset: target.checked })}
        />
        Hold Tx freq
      </label>
      <span className="spacer" />
      <LevelMeter />
    </section>
  );
}
