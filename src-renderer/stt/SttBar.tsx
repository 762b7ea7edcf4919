// The switch, the channel, and what we tell others of ourselves.
import { Ear, Megaphone } from 'lucide-react';
import type { ReactNode } from 'react';
import { DialInputs } from '../controls/DialInputs.tsx';
import { DraftInput } from '../controls/DraftInput.tsx';
import { LevelMeter } from '../controls/Levels.tsx';
import { Select } from '../controls/Select.tsx';
import { act, change, saveSettings } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

const SPEEDS = [
  ['normal', '70 bit/s'],
  ['fast', '140 bit/s'],
] as const;
const PLACES = [
  ['grid', 'My grid'],
  ['gps', 'GPS position'],
  ['none', 'No position'],
] as const;

export function SttBar({ to }: { to: string }): ReactNode {
  const { sttSpeed, sttInfo, sttPlace } = useSettings();
  const { stt, sending } = useStationState();
  return (
    <section className="radio-bar" aria-label="STT">
      <button
        type="button"
        className={stt.isOn ? undefined : 'primary'}
        aria-pressed={stt.isOn}
        title="Read the telemetry under the speech of an FM channel. FT8 and FT4 pause meanwhile."
        onClick={() => act({ type: 'sttSwitch', isOn: !stt.isOn })}
      >
        <Ear /> Listen
      </button>
      <DialInputs offersDuplex />
      <LevelMeter />
      <DraftInput
        className="own-info"
        aria-label="My information"
        placeholder="My name, and a few words"
        maxLength={96}
        value={sttInfo}
        onCommit={async (text) => saveSettings({ sttInfo: text })}
      />
      <Select
        aria-label="Position to send"
        value={sttPlace}
        choices={PLACES}
        onChange={(place) => change({ sttPlace: place })}
      />
      <Select
        aria-label="Speed"
        title="For sending. Both speeds are always received."
        value={sttSpeed}
        choices={SPEEDS}
        onChange={(speed) => change({ sttSpeed: speed })}
      />
      <button
        type="button"
        disabled={stt.refusal !== null || sending !== null}
        title="Transmit my call, position and information once"
        onClick={() => act({ type: 'sttAnnounce', to })}
      >
        <Megaphone /> Send my call
      </button>
    </section>
  );
}
