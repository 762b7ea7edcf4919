// What ALE is doing, and the channels that it goes round.
import { Ban, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AleDeskState } from '../../src-shared/ale-desk.ts';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import { formatDial } from '../controls/format.ts';
import { change, saveSettings } from '../station/connection.ts';
import { useSettings, useStation, useStationState } from '../station/store.ts';

const PHASES: Record<AleDeskState['phase'], string> = {
  off: 'ALE is off',
  aside: 'The mail has the radio',
  scanning: 'Scanning',
  calling: 'Calling',
  sounding: 'Sounding',
  answering: 'Answering',
  linked: 'Linked',
  data: 'Handed over',
};

export function ScanList(): ReactNode {
  const { rigDriver } = useSettings();
  const { ale, source, sending } = useStationState();
  const currentHz = useStation(({ pulse }) => pulse.aleHz);
  const list = ale.channels.map(({ hz }) => hz);
  const canTune = source === 'practice' || (source === 'air' && rigDriver !== 'none');
  const tone = ale.link === null ? (ale.phase === 'off' ? 'is-off' : '') : 'is-linked';
  const add = async (khz: string): Promise<unknown> =>
    saveSettings({ aleChannelsHz: [...list, Math.round(1000 * parseNumber(khz))].toSorted((a, b) => a - b) });
  return (
    <section className="panel scan-list" aria-label="Scan list">
      <output className={`phase ${tone}`}>{PHASES[ale.phase]}</output>
      <ul>
        {ale.channels.map(({ hz, refusal }) => (
          <li key={hz} className={sending === null ? 'row' : 'row is-sending'} aria-current={hz === currentHz}>
            <span className="mono">{formatDial(hz)}</span>
            <small className="quiet spacer">kHz</small>
            {refusal !== null && (
              <span className="refusal" title={`Listening only: ${refusal}`}>
                <Ban aria-label="Listening only" />
              </span>
            )}
            {canTune && (
              <button
                type="button"
                className="subtle"
                aria-label={`Remove ${formatDial(hz)}`}
                onClick={() => change({ aleChannelsHz: list.filter((other) => other !== hz) })}
              >
                <X />
              </button>
            )}
          </li>
        ))}
      </ul>
      {canTune ? (
        <DraftInput
          aria-label="Add a channel"
          placeholder="Add a channel, kHz"
          inputMode="decimal"
          value=""
          onCommit={add}
        />
      ) : (
        <small className="quiet">Without radio control, ALE stays on the dial.</small>
      )}
    </section>
  );
}
