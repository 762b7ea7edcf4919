import { OctagonX } from 'lucide-react';
import type { ReactNode } from 'react';
import icon from '../../assets/icon.svg';
import { act } from '../station/connection.ts';
import { useStation, useStationState } from '../station/store.ts';
import { SCREENS } from './screens.ts';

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

export function Header({ screenId }: { screenId: string }): ReactNode {
  const myCall = useStation(({ settings }) => settings.myCall);
  return (
    <header className="header">
      <img src={icon} alt="Sparks" width={28} height={28} />
      <strong className="mono own-call">{myCall || 'Sparks'}</strong>
      <nav>
        {SCREENS.map(({ id, name, Icon }) => (
          <a key={id} href={`#${id}`} aria-label={name} aria-current={id === screenId ? 'page' : undefined}>
            <Icon size={16} /> <span>{name}</span>
          </a>
        ))}
      </nav>
      <Status />
      <UtcClock />
      <button type="button" className="halt" onClick={() => act({ type: 'halt' })}>
        <OctagonX /> Halt <kbd>Esc</kbd>
      </button>
    </header>
  );
}
