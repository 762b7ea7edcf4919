import { Moon, OctagonX } from 'lucide-react';
import type { ReactNode } from 'react';
import icon from '../../assets/icon.svg';
import { ownName } from '../../src-shared/settings.ts';
import { act, change } from '../station/connection.ts';
import { offersScreen } from '../station/services.ts';
import { useSettings, useStation, useStationState } from '../station/store.ts';
import { SCREENS } from './screens.ts';

/** More than these have no room for both icon and name on a laptop. */
const MOST_ROOMY_SCREENS = 6;

function Status(): ReactNode {
  const { source, sending } = useStationState();
  if (sending !== null) {
    return (
      <output className="status is-sending">
        <strong>{source === 'air' ? 'ON AIR' : 'PRACTICE TX'}</strong>
        <span className="mono">{sending.text}</span>
      </output>
    );
  }
  if (source === 'air') return <output className="status" />;
  return (
    <output className="status is-simulated">
      <strong>{source === 'practice' ? 'Practice band' : 'Recording'}</strong>
      <span>{source === 'practice' ? 'simulated stations, no radio is keyed' : 'played in place of the radio'}</span>
    </output>
  );
}

function UtcClock(): ReactNode {
  const time = useStation(({ pulse }) => new Date(pulse.utcMs).toISOString().slice(11, 19));
  return (
    <time className="mono clock">
      {time} <small>UTC</small>
    </time>
  );
}

function Screens({ screenId }: { screenId: string }): ReactNode {
  const [settings, state] = [useSettings(), useStationState()];
  const offered = SCREENS.filter(({ id }) => offersScreen({ settings, state }, id, screenId));
  return (
    <nav aria-label="Screens" className={offered.length > MOST_ROOMY_SCREENS ? 'is-crowded' : undefined}>
      {offered.map(({ id, name, Icon }) => (
        <a key={id} href={`#${id}`} title={name} aria-label={name} aria-current={id === screenId ? 'page' : undefined}>
          <Icon size={16} /> <span>{name}</span>
        </a>
      ))}
    </nav>
  );
}

export function Header({ screenId }: { screenId: string }): ReactNode {
  const settings = useSettings();
  return (
    <header className="header">
      <img src={icon} alt="Sparks" width={28} height={28} />
      <h1 className="mono own-call">{ownName(settings) || 'Sparks'}</h1>
      <Screens screenId={screenId} />
      <Status />
      <UtcClock />
      <button
        type="button"
        className="subtle"
        aria-label="Night colours"
        title="Night colours (Alt+B)"
        aria-pressed={settings.isNight}
        onClick={() => change({ isNight: !settings.isNight })}
      >
        <Moon />
      </button>
      <button type="button" className="halt" onClick={() => act({ type: 'halt' })}>
        <OctagonX /> Halt <kbd>Esc</kbd>
      </button>
    </header>
  );
}
