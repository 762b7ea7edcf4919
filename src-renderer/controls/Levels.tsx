// The receive level and the transmit drive.
import { useState, type ReactNode } from 'react';
import { saveSettings, showError } from '../station/connection.ts';
import { useSettings, useStation } from '../station/store.ts';

const METER_RANGE_DB = 80;

export function LevelMeter(): ReactNode {
  const { levelDb, isClipping } = useStation(({ pulse }) => pulse);
  const fraction = Math.max(0, 1 + (levelDb ?? -Infinity) / METER_RANGE_DB);
  return (
    <span className="inline" title="The receiver's audio level. Band noise at about −40 dB is right.">
      <div className={isClipping ? 'meter is-bad' : 'meter'}>
        <div style={{ width: `${100 * fraction}%` }} />
      </div>
      <span className="mono quiet reading">{isClipping ? 'clips' : levelDb === null ? 'none' : `${levelDb} dB`}</span>
    </span>
  );
}

export function DriveSlider(): ReactNode {
  const { driveDb } = useSettings();
  // The thumb must not wait for the station's answer, or it would jump back while it is dragged.
  const [asked, setAsked] = useState<number | null>(null);
  function ask(db: number): void {
    setAsked(db);
    void saveSettings({ driveDb: db })
      .catch(showError)
      .then(() => setAsked((latest) => (latest === db ? null : latest)));
  }
  return (
    <span className="inline">
      <input
        type="range"
        aria-label="Drive"
        min={-45}
        max={0}
        value={asked ?? driveDb}
        onChange={({ target }) => ask(target.valueAsNumber)}
      />
      <span className="mono quiet reading">{asked ?? driveDb} dB</span>
    </span>
  );
}
