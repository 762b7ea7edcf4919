// The switches: to scan, and the two permissions to transmit unasked.
import { Ear, Megaphone, ScanLine, SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DraftInput } from '../controls/DraftInput.tsx';
import { LevelMeter } from '../controls/Levels.tsx';
import { act, saveSettings } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { OptionsDialog } from './OptionsDialog.tsx';

export function AleBar(): ReactNode {
  const { aleAddress, aleSoundMinutes } = useSettings();
  const { phase, isAnswering, isSounding, address } = useStationState().ale;
  const [showsOptions, setShowsOptions] = useState(false);
  const isOn = phase !== 'off';
  return (
    <section className="radio-bar" aria-label="ALE">
      <button
        type="button"
        className={isOn ? undefined : 'primary'}
        aria-pressed={isOn}
        title="Go round the channels and listen. FT8 and FT4 pause meanwhile."
        onClick={() => act({ type: 'aleScan', isOn: !isOn })}
      >
        <ScanLine /> Scan
      </button>
      <button
        type="button"
        aria-pressed={isAnswering}
        title="Transmit an answer to ALE calls, and to the data call that may follow"
        onClick={() => act({ type: 'aleAnswer', isOn: !isAnswering })}
      >
        <Ear /> Answer
      </button>
      <button
        type="button"
        aria-pressed={isSounding}
        title={`Transmit my address on every channel: now, and every ${aleSoundMinutes} minutes`}
        onClick={() => act({ type: 'aleSound', isOn: !isSounding })}
      >
        <Megaphone /> Sound
      </button>
      <span className="inline">
        <span className="quiet">My address</span>
        <DraftInput
          className="mono address"
          aria-label="My address"
          placeholder={address}
          value={aleAddress}
          onCommit={async (text) => saveSettings({ aleAddress: text })}
        />
      </span>
      <LevelMeter />
      <span className="spacer" />
      <button type="button" onClick={() => setShowsOptions(true)}>
        <SlidersHorizontal /> Options
      </button>
      {showsOptions && <OptionsDialog onClose={() => setShowsOptions(false)} />}
    </section>
  );
}
