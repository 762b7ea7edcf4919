// Problems stay until they are mended; toasts tell of something that has happened.
import { TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Problem } from '../../src-shared/station-state.ts';
import { request, showError } from '../station/connection.ts';
import { offersScreen } from '../station/services.ts';
import { dismissToast, toast, usePage, useStation, useStationState } from '../station/store.ts';
import { WatchHasRadio } from '../watch/Alarms.tsx';

const DISCONNECTED: Problem = {
  level: 'alarm',
  text: 'The station is out of reach, and stops transmitting when no screen is connected. If it was restarted, open its new address.',
};

export function correctClock(): void {
  request({ type: 'correctClock' }).then(
    ({ changeMs }) => toast('good', `The clock is corrected by ${(changeMs / 1000).toFixed(1)} s`),
    showError,
  );
}

export function Problems({ screenId }: { screenId: string }): ReactNode {
  const { problems, importProgress, link, mail, watch } = useStationState();
  const isConnected = usePage((page) => page.isConnected);
  const isOnWatch = watch.isOn && link.phase === 'listening' && mail.phase === 'idle';
  const hasFtx = useStation((station) => offersScreen(station, 'operate', screenId));
  // The clock is judged by FT8's slots, which mean nothing on a ship's channels.
  const shown = problems.filter(({ remedy }) => hasFtx || remedy !== 'correctClock');
  return (
    <>
      {(isConnected ? shown : [DISCONNECTED]).map(({ level, text, remedy }) => (
        <p key={text} role="alert" className={`problem is-${level}`}>
          <TriangleAlert size={16} /> {text}
          {remedy === 'correctClock' && (
            <button type="button" onClick={correctClock}>
              Correct from the band
            </button>
          )}
        </p>
      ))}
      {isOnWatch && screenId === 'operate' && <WatchHasRadio />}
      {link.phase !== 'off' && !isOnWatch && screenId !== 'link' && (screenId !== 'mail' || mail.phase === 'idle') && (
        <p className="problem is-progress">
          <span>
            The radio is in use on the <a href="#link">Link screen</a>
            {hasFtx && ', so FT8 and FT4 are paused'}.
          </span>
        </p>
      )}
      {importProgress !== null && (
        <label className="problem is-progress">
          Importing the log <progress value={importProgress} />
        </label>
      )}
    </>
  );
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
