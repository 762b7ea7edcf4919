// The switch, the channel, and what is coming in now.
import { Binoculars, Ear, ListChecks, Megaphone, Repeat } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DialInputs } from '../controls/DialInputs.tsx';
import { formatDial } from '../controls/format.ts';
import { LevelMeter } from '../controls/Levels.tsx';
import { Select } from '../controls/Select.tsx';
import { act, change } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { BroadcastDialog } from './BroadcastDialog.tsx';
import { ChannelsDialog } from './ChannelsDialog.tsx';
import { beginWatch, endWatch, watchOn } from './switching.ts';

export function WatchBar(): ReactNode {
  const { keepsWatch, scansWatch, watchChannels, dialHz } = useSettings();
  const { link } = useStationState();
  const [dialog, setDialog] = useState<'channels' | 'broadcast' | null>(null);
  const isScanning = keepsWatch && scansWatch;
  const isLinked = !['off', 'listening'].includes(link.phase);
  const names = new Map(watchChannels.map((each) => [each.dialHz, each.name || `${formatDial(each.dialHz)} kHz`]));
  return (
    <section className="radio-bar" aria-label="Watch">
      <button
        type="button"
        className={keepsWatch ? undefined : 'primary'}
        aria-pressed={keepsWatch}
        title="Listen for NAVTEX, DSC and calls to this station. FT8 and FT4 pause meanwhile."
        onClick={() => (keepsWatch ? endWatch() : beginWatch())}
      >
        <Binoculars /> Keep watch
      </button>
      {/* A change of channel would end the link. */}
      <fieldset disabled={isLinked}>
        <Select
          aria-label="Channel"
          value={dialHz}
          choices={names.has(dialHz) ? [...names] : [[dialHz, 'Choose a channel'], ...names]}
          onChange={watchOn}
        />
        <DialInputs />
      </fieldset>
      <button
        type="button"
        aria-pressed={isScanning}
        title="Step through the channels that are ticked, and stay while anything comes in"
        onClick={() => (isScanning ? change({ scansWatch: false, dialHz }) : beginWatch({ scansWatch: true }))}
      >
        <Repeat /> Scan
      </button>
      <button type="button" onClick={() => setDialog('channels')}>
        <ListChecks /> Channels
      </button>
      <LevelMeter />
      <span className="spacer" />
      <button
        type="button"
        disabled={!keepsWatch}
        aria-pressed={keepsWatch && link.isAnswering}
        title="Transmit an answer to an OFDM, PACTOR or telex call to this station. Halt switches it off."
        onClick={() => act({ type: 'linkListen', isOn: !link.isAnswering })}
      >
        <Ear /> Answer calls
      </button>
      <button type="button" onClick={() => setDialog('broadcast')}>
        <Megaphone /> Broadcast
      </button>
      {dialog === 'channels' && <ChannelsDialog onClose={() => setDialog(null)} />}
      {dialog === 'broadcast' && <BroadcastDialog onClose={() => setDialog(null)} />}
    </section>
  );
}

function useHeadline(): [words: string, look: string] {
  const { watch, link, sending } = useStationState();
  if (!watch.isOn) return ['No watch is kept', 'is-off'];
  if (sending !== null || link.phase !== 'listening') return ['The radio is in use', 'is-off'];
  if (watch.isReading) return ['Receiving', 'is-linked'];
  return [watch.isScanning ? 'Scanning' : 'Listening', ''];
}

export function Incoming(): ReactNode {
  const { watch, link } = useStationState();
  const [words, look] = useHeadline();
  const hint = watch.isOn
    ? `A broadcast prints here as it comes. Calls to this station are ${link.isAnswering ? 'answered' : 'logged, and not answered'}.`
    : 'Choose a channel, or press Scan.';
  return (
    <section className="panel row incoming" aria-label="Coming in">
      <p className={`phase ${look}`}>{words}</p>
      {watch.incoming === '' ? (
        <p className="quiet">{hint}</p>
      ) : (
        <p className="mono tape">
          <span>{watch.incoming}</span>
        </p>
      )}
    </section>
  );
}
