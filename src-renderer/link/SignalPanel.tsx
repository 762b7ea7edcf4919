// The state of the link, and how the other station is heard.
import type { ReactNode } from 'react';
import { CHANNEL_NAMES, type ChannelName, type LinkState } from '../../src-shared/link.ts';
import { LevelMeter } from '../controls/Levels.tsx';
import { Select } from '../controls/Select.tsx';
import { change } from '../station/connection.ts';
import { useSettings, useStation, useStationState } from '../station/store.ts';
import { Carriers, Constellation } from './SignalPictures.tsx';

const CHANNEL_TITLES: Record<ChannelName, string> = {
  awgn: 'No fading',
  good: 'Good',
  moderate: 'Moderate',
  poor: 'Poor',
};

const HINTS: Record<string, string> = {
  Throughput: 'Over the last half minute, both ways',
  SNR: "In 3 kHz, of the last burst read. Echoes and distortion count as noise, so PACTOR-III's slow levels read low.",
  Speed: 'In PACTOR-III, the speed level from 1 to 6 and the length of the cycle',
  Repeats: 'Blocks or packets that had to be sent again',
};

function headline({ phase, peer, isSending, isBusy }: LinkState): string {
  const headlines = {
    off: 'No link',
    monitoring: 'Monitoring',
    listening: `Listening${isBusy === null ? '' : `: the channel is ${isBusy ? 'busy' : 'clear'}`}`,
    checking: 'Is the channel clear?',
    calling: `Calling ${peer}`,
    linked: `${isSending ? 'Sending to' : 'Receiving from'} ${peer}`,
    closing: `Disconnecting from ${peer}`,
  };
  return headlines[phase];
}

function PracticeControls(): ReactNode {
  const { practiceChannel, practiceSnrDb } = useSettings();
  return (
    <div>
      <h3>Practice channel</h3>
      <div className="row">
        <Select
          aria-label="Fading"
          value={practiceChannel}
          choices={CHANNEL_NAMES.map((name) => [name, CHANNEL_TITLES[name]])}
          onChange={(name) => change({ practiceChannel: name })}
        />
        <input
          type="range"
          className="spacer"
          aria-label="Practice SNR, dB"
          min={-20}
          max={40}
          defaultValue={practiceSnrDb}
          onChange={({ target }) => change({ practiceSnrDb: target.valueAsNumber })}
        />
        <span className="mono reading">{practiceSnrDb} dB</span>
      </div>
    </div>
  );
}

export function SignalPanel(): ReactNode {
  const { link, source } = useStationState();
  const quality = useStation(({ linkQuality }) => linkQuality);
  const isUp = link.phase === 'linked' || link.phase === 'closing';
  const readings = {
    Throughput: isUp && `${link.bitsPerSecond} bit/s`,
    SNR: quality && `${Math.round(quality.snrDb)} dB`,
    Offset: quality && `${Math.round(quality.offsetHz)} Hz`,
    Speed: link.speed,
    Repeats: isUp && String(link.repeats),
  };
  return (
    <section className="panel signal" aria-label="Signal">
      <output className={`phase is-${link.phase}`}>{headline(link)}</output>
      {link.failure !== null && (
        <p role="alert" className="refusal sentence">
          {link.failure.text}.
        </p>
      )}
      <div className="beside">
        <dl>
          {Object.entries(readings).map(([name, value]) => (
            <div key={name} title={HINTS[name]}>
              <dt>{name}</dt>
              <dd className="mono">{value || '–'}</dd>
            </div>
          ))}
        </dl>
        <Constellation points={quality?.constellation ?? []} />
      </div>
      <Carriers carriers={quality?.carriers ?? []} />
      <div className="row">
        <span className="quiet">Audio</span> <LevelMeter />
      </div>
      {source === 'practice' && <PracticeControls />}
    </section>
  );
}
