import './settings.css';
import type { ReactNode } from 'react';
import { change } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { ChoiceField, TextField } from './fields.tsx';
import { AudioFields, RadioFields, StationFields, TestFields, useDevices } from './sections.tsx';

function Card({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section className="panel card">
      <h2>{title}</h2>
      <div className="fields">{children}</div>
    </section>
  );
}

function PracticeSwitch(): ReactNode {
  const { inputDevice } = useSettings();
  const { source } = useStationState();
  return (
    <label className="inline wide">
      <input
        type="checkbox"
        checked={source === 'practice'}
        disabled={inputDevice === ''}
        onChange={({ target }) => change({ practice: target.checked })}
      />
      Use the practice band in place of the radio
    </label>
  );
}

function ClockFields(): ReactNode {
  const { clockCorrectionMs } = useSettings();
  const { medianDtSeconds } = useStationState();
  const correct = (): void =>
    change({ clockCorrectionMs: clockCorrectionMs - Math.round(1000 * (medianDtSeconds ?? 0)) });
  return (
    <>
      <TextField setting="clockCorrectionMs" label="Correction, ms" hint="Added to the computer's clock" />
      <div className="field">
        <strong>
          {medianDtSeconds === null ? 'Too few stations heard yet' : `Median DT ${medianDtSeconds.toFixed(1)} s`}
        </strong>
        <button type="button" disabled={medianDtSeconds === null} onClick={correct}>
          Correct from the band
        </button>
      </div>
    </>
  );
}

export function SettingsScreen(): ReactNode {
  const deviceList = useDevices();
  return (
    <main>
      <div className="settings">
        <Card title="Station">
          <StationFields />
        </Card>
        <Card title="Audio">
          <AudioFields {...deviceList} />
          <PracticeSwitch />
        </Card>
        <Card title="Radio">
          <RadioFields {...deviceList} />
          <TestFields />
        </Card>
        <Card title="Operating">
          <ChoiceField
            setting="closing"
            label="Close a QSO with"
            choices={[
              ['RR73', 'RR73'],
              ['RRR', 'RRR'],
            ]}
          />
          <ChoiceField
            setting="answerFirstCaller"
            label="After my CQ"
            choices={[
              [true, 'Answer the first caller'],
              [false, 'Let me choose'],
            ]}
          />
          <TextField setting="maxRepeats" label="Repeat limit" hint="Times that one message is sent" />
          <TextField setting="watchdogMinutes" label="Watchdog, minutes" hint="Without a command from you" />
          <TextField setting="keyDownLimitSeconds" label="Key-down limit, seconds" />
          <ChoiceField
            setting="depth"
            label="Decoding"
            choices={[
              ['deep', 'Deep'],
              ['fast', 'Fast'],
            ]}
          />
        </Card>
        <Card title="Clock">
          <ClockFields />
        </Card>
        <Card title="Screen">
          <ChoiceField
            setting="theme"
            label="Theme"
            choices={[
              ['system', 'As the system'],
              ['dark', 'Dark'],
              ['light', 'Light'],
            ]}
          />
          <ChoiceField
            setting="waterfallTopHz"
            label="Waterfall up to"
            choices={[
              [2500, '2500 Hz'],
              [3000, '3000 Hz'],
              [4200, '4200 Hz'],
            ]}
          />
          <button type="button" onClick={() => change({ isGuideDone: false })}>
            Open the first-run guide
          </button>
        </Card>
      </div>
    </main>
  );
}
