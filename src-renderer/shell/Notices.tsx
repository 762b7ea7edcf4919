// Problems stay until they are mended; toasts tell of something that has happened.
import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '../../src-shared/station-state.ts';
import { dismissToast, usePage, useStationState } from '../station/store.ts';

const DISCONNECTED: Problem = {
  level: 'alarm',
  text: 'The station is out of reach, and stops transmitting when no screen is connected. If it was restarted, open its new address.',
};

export function Problems(): ReactNode {
  const { problems } = useStationState();
  const isConnected = usePage((page) => page.isConnected);
  return (isConnected ? problems : [DISCONNECTED]).map(({ level, text }) => (
    <p key={text} role="alert" className={`problem is-${level}`}>
      <TriangleAlert size={16} /> {text}
    </p>
  ));
}

export function Toasts(): ReactNode {
  const toasts = usePage((page) => page.toasts);
  return (
    <div className="toasts" aria-live="polite">
      {toasts.map(({ id, tone, text }) => (
        <p key={id} className={`toast is-${tone}`}>
          {text}
          <button type="button" className="subtle" aria-label="Dismiss" onClick={() => dismissToast(id)}>
            <X />
          </button>
        </p>
      ))}
    </div>
  );
}
