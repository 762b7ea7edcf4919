// The groups of settings that only the Settings screen has.
import { useState, type ReactNode } from 'react';
import { ACTIVITIES, activityTitle, CONTESTS } from '../../src-shared/contests.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { FileButton } from '../controls/FileButton.tsx';
import { Select } from '../controls/Select.tsx';
import { correctClock } from '../shell/Notices.tsx';
import { act, change, request, upload } from '../station/connection.ts';
import { useAnswer } from '../station/queries.ts';
import { useServes } from '../station/services.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { ChoiceField, SwitchField, TextField } from './fields.tsx';

export function ProfileFields(): ReactNode {
  const { profile, profiles } = useStationState();
  return (
    <>
      <label className="field">
        <span>In use</span>
        <Select
          value={profile}
          choices={profiles.map((name) => [name, name])}
          onChange={(name) => act({ type: 'useProfile', name })}
        />
      </label>
      <div className="field">
        <span>New, as a copy of it</span>
        <DraftInput
          aria-label="New profile"
          placeholder="Its name, then Enter"
          value=""
          onCommit={(name) => request({ type: 'useProfile', name })}
        />
      </div>
      <div className="wide row wraps">
        {profiles
          .filter((name) => name !== profile)
          .map((name) => (
            <button key={name} type="button" className="subtle" onClick={() => act({ type: 'deleteProfile', name })}>
              Delete {name}
            </button>
          ))}
      </div>
    </>
  );
}

export function ClockFields(): ReactNode {
  const { medianDtSeconds } = useStationState();
  const isAmateur = useServes('amateur');
  return (
    <>
      <TextField setting="clockCorrectionMs" label="Correction, ms" hint="Added to the computer's clock" />
      {isAmateur && (
        <div className="field">
          <span>{medianDtSeconds === null ? 'No median DT yet' : `Median DT ${medianDtSeconds.toFixed(1)} s`}</span>
          <button type="button" onClick={correctClock}>
            Correct from the band
          </button>
        </div>
      )}
    </>
  );
}

export function ContestFields(): ReactNode {
  const { activity, contestStartMs, cabrilloHeader } = useSettings();
  const [header, setHeader] = useState(cabrilloHeader);
  const contest = CONTESTS[activity];
  return (
    <>
      <ChoiceField
        setting="activity"
        label="Activity"
        choices={ACTIVITIES.map((each) => [each, activityTitle(each)])}
      />
      {contest && (
        <>
          <TextField setting="contestName" label="Contest name" placeholder={contest.name} />
          {activity === 'field-day' && (
            <TextField setting="contestExchange" label="Class and section" placeholder="2B EMA" />
          )}
          {activity === 'roundup' && (
            <TextField setting="contestExchange" label="State, province or DX" placeholder="MA" />
          )}
          {(activity === 'roundup' || activity === 'eu-vhf') && (
            <TextField setting="contestSerial" label="Next serial number" />
          )}
          <div className="wide row">
            <span className="quiet spacer">
              Dupes count {contestStartMs === 0 ? 'through the whole log' : `from ${formatUtc(contestStartMs)}`}
            </span>
            <button type="button" onClick={() => change({ contestStartMs: Date.now(), contestSerial: 1 })}>
              Start a new contest
            </button>
          </div>
          <label className="wide field">
            <span>Cabrillo header</span>
            <textarea
              className="mono"
              rows={7}
              value={header}
              onChange={({ target }) => setHeader(target.value)}
              onBlur={() => change({ cabrilloHeader: header })}
            />
          </label>
        </>
      )}
    </>
  );
}

export function CallFields(): ReactNode {
  const edition = useAnswer({ type: 'readProgress', logbook: 'practice' })?.countryFile;
  return (
    <>
      <TextField setting="wantedCalls" label="Wanted calls" placeholder="3Y0K VP8*" hint="* stands for anything" />
      <ChoiceField
        setting="alertSound"
        label="Play a sound"
        choices={[
          ['wanted', 'For wanted calls'],
          ['wanted-and-countries', '... and new countries'],
          ['off', 'Never'],
        ]}
      />
      <p className="wide quiet">The sound goes to this device's usual output, which must not be the radio.</p>
      <div className="wide row">
        <span className="quiet spacer">Country file {edition?.replace(/(....)(..)(..)/, 'of $1-$2-$3')}</span>
        <FileButton accept=".dat" onFile={(file) => void upload('/cty.dat', file)}>
          Replace cty.dat
        </FileButton>
      </div>
    </>
  );
}

export function UdpFields(): ReactNode {
  return (
    <>
      <SwitchField setting="sendsUdp" label="Send decodes, status and contacts, as WSJT-X does" />
      <TextField
        setting="udpAddress"
        label="To"
        hint="For several programs, a multicast group such as 224.0.0.1:2237"
      />
      <TextField setting="udpInterface" label="Multicast interface" />
      <SwitchField setting="acceptsUdpRequests" label="Accept requests, such as to call a station" />
    </>
  );
}

export function SpotFields(): ReactNode {
  return (
    <>
      <SwitchField setting="sendsSpots" label="Publish the stations that I hear, with my call and grid" />
      <TextField setting="antenna" label="Antenna" />
      <TextField setting="spotsAddress" label="Server" />
    </>
  );
}
