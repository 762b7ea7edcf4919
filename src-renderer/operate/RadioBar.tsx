// Mode, band and dial, and the audio frequencies.
import type { ReactNode } from 'react';
import { bandAt, BANDS, type Band } from '../../src-shared/bands.ts';
import { activityTitle } from '../../src-shared/contests.ts';
import { frequenciesFor, type Frequency } from '../../src-shared/frequencies.ts';
import { FTX_MODES, type FtxMode } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import { DialInputs } from '../controls/DialInputs.tsx';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import { formatDial } from '../controls/format.ts';
import { LevelMeter } from '../controls/Levels.tsx';
import { Segments } from '../controls/Segments.tsx';
import { Select } from '../controls/Select.tsx';
import { act, change, saveSettings } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

const MODES = FTX_MODES.map((mode) => [mode, mode.toUpperCase()] as const);

function dialsOn(band: Band | undefined, mode: FtxMode, { frequencies, region }: Settings): Frequency[] {
  return frequenciesFor(frequencies, mode, region).filter(
    ({ dialHz }) => band !== undefined && dialHz >= band.lowHz && dialHz <= band.highHz,
  );
}

/** A dial that is on one of a mode's usual frequencies moves to the other's. */
function changeMode(settings: Settings, mode: FtxMode): void {
  const band = bandAt(settings.service, settings.dialHz);
  const isUsual = dialsOn(band, settings.mode, settings).some(({ dialHz }) => dialHz === settings.dialHz);
  const [usual] = mode !== settings.mode && isUsual ? dialsOn(band, mode, settings) : [];
  change(usual === undefined ? { mode } : { mode, dialHz: usual.dialHz });
}

function UsualDials(): ReactNode {
  const settings = useSettings();
  const dials = dialsOn(bandAt(settings.service, settings.dialHz), settings.mode, settings);
  const choices = new Map(
    dials.map(({ dialHz, note }, index) => [dialHz, note || (index === 0 ? 'Usual' : formatDial(dialHz))]),
  );
  if (!choices.has(settings.dialHz)) choices.set(settings.dialHz, 'Other');
  return (
    choices.size > 1 && (
      <Select
        className="usual-dials"
        aria-label="Usual frequencies"
        value={settings.dialHz}
        choices={[...choices]}
        onChange={(dialHz) => change({ dialHz })}
      />
    )
  );
}

function Dial(): ReactNode {
  const settings = useSettings();
  const { service, mode, dialHz } = settings;
  const bands = BANDS[service];
  const selectBand = (band?: Band): void =>
    band && change({ dialHz: dialsOn(band, mode, settings)[0]?.dialHz ?? band.lowHz, txDialHz: null });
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
      <UsualDials />
      <DialInputs />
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
      {settings.activity !== 'none' && <strong className="activity">{activityTitle(settings.activity)}</strong>}
      <span className="spacer" />
      <Offset name="Rx" setting="rxOffsetHz" />
      <Offset name="Tx" setting="txOffsetHz" />
      <button
        type="button"
        title="Move Tx to the quietest place in your own slots"
        onClick={() => act({ type: 'findClearFrequency' })}
      >
        Find clear
      </button>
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
