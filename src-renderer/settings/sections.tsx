// The groups of settings that the Settings screen and the first-run guide share.
import { RefreshCw } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Devices } from '../../src-shared/api.ts';
import { formatPosition } from '../../src-shared/fix.ts';
import { DriveSlider, LevelMeter } from '../controls/Levels.tsx';
import type { Choices } from '../controls/Segments.tsx';
import { act, request, showError } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { ChoiceField, SwitchField, TextField } from './fields.tsx';

export interface DeviceList {
  devices: Devices | null;
  refresh: () => void;
}

export function useDevices(): DeviceList {
  const [devices, setDevices] = useState<Devices | null>(null);
  const refresh = (): void => void request({ type: 'listDevices' }).then(setDevices, showError);
  useEffect(refresh, []);
  return { devices, refresh };
}

/** A chosen device stays in the list while it is unplugged, or while we hold it open and so cannot see it. */
function deviceChoices(none: string, found: string[] = [], chosen: string): Choices<string> {
  return [...new Set(['', ...found, chosen])].map((name) => [name, name || none]);
}

export function AmateurFields(): ReactNode {
  return (
    <>
      <TextField setting="myCall" label="My call" placeholder="K1ABC" />
      <TextField setting="myGrid" label="My grid" placeholder="FN42" hint="Maidenhead locator, 4 or 6 characters" />
    </>
  );
}

export function ShipFields(): ReactNode {
  return (
    <>
      <TextField setting="shipName" label="Ship's name" />
      <TextField setting="shipCall" label="Ship's call sign" hint="As on the ship's licence" />
    </>
  );
}

export function SelcalField(): ReactNode {
  return useSettings().service === 'maritime' ? (
    <TextField setting="mySelcal" label="MMSI" hint="Nine digits; also your SELCAL on links" />
  ) : (
    <TextField setting="mySelcal" label="My SELCAL" hint="Nine digits; for OFDM and telex links" />
  );
}

export function PositionFields({ devices }: DeviceList): ReactNode {
  const { fix } = useStationState().mail;
  return (
    <>
      <TextField
        setting="nmeaAddress"
        label="NMEA 0183 source"
        hint="A serial port, or host:port"
        suggestions={devices?.serialPorts}
      />
      <TextField setting="nmeaBaud" label="Baud rate" hint="4800, or 38400 from an AIS" />
      <SwitchField setting="followsGps" label="Set my grid and the clock from it" />
      <SwitchField setting="sendsPosition" label="Tell the coast station my position with each connection" />
      <p className="wide quiet">{fix === null ? 'No position now.' : `Now at ${formatPosition(fix)}.`}</p>
    </>
  );
}

export function AudioFields({ devices, refresh }: DeviceList): ReactNode {
  const { inputDevice, outputDevice, isGuideDone } = useSettings();
  const sides = [
    ['left', 'Left, or mono'],
    ['right', 'Right'],
  ] as const;
  return (
    <>
      <ChoiceField
        setting="inputDevice"
        label="From the radio"
        choices={deviceChoices('None: the practice band', devices?.inputs, inputDevice)}
      />
      <ChoiceField setting="inputChannel" label="Input channel" choices={sides} />
      <ChoiceField
        setting="outputDevice"
        label="To the radio"
        choices={deviceChoices('None: receive only', devices?.outputs, outputDevice)}
      />
      <ChoiceField setting="outputChannel" label="Output channel" choices={[['both', 'Both'], ...sides]} />
      {isGuideDone && (
        <ChoiceField
          setting="pactorEqualizer"
          label="PACTOR-III equalizer"
          hint="Lifts the outer tones, for a radio whose filter weakens them"
          choices={[
            [0, 'Off'],
            [1, 'Moderate'],
            [2, 'Strong'],
          ]}
        />
      )}
      <div className="wide row">
        <span className="quiet">Level</span> <LevelMeter />
        <span className="spacer" />
        <button type="button" onClick={refresh}>
          <RefreshCw /> Look again
        </button>
      </div>
      {devices?.problems.map((text) => (
        <p key={text} className="wide refusal">
          {text}
        </p>
      ))}
    </>
  );
}

export function TestFields(): ReactNode {
  const { source, sending } = useStationState();
  const { ptt } = useSettings();
  const isTuning = sending?.kind === 'tune';
  const isOffAir = source !== 'air';
  return (
    <>
      <div className="wide row">
        <button
          type="button"
          className="keys"
          disabled={isOffAir}
          aria-pressed={sending?.kind === 'test'}
          onClick={() => act({ type: 'testPtt' })}
        >
          Test PTT
        </button>
        <button
          type="button"
          className="keys"
          disabled={isOffAir}
          aria-pressed={isTuning}
          onClick={() => act({ type: 'tune', isOn: !isTuning })}
        >
          Tune
        </button>
        <span className="spacer" />
        <span className="quiet">Drive</span> <DriveSlider />
      </div>
      <p className="wide quiet">
        {isOffAir
          ? 'No radio is keyed until a sound card is in use.'
          : `Test PTT keys the radio for a second, ${ptt === 'vox' ? 'with a tone' : 'in silence'}. With Tune, raise the drive until the radio's ALC just begins to act.`}
      </p>
    </>
  );
}
