// What the courier is doing, and the buttons that start and stop it.
import { LoaderCircle, MapPin, OctagonX, RefreshCw, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatPosition } from '../../src-shared/fix.ts';
import { formatBytes, type MailState } from '../../src-shared/mail/mailbox.ts';
import { formatCount, formatDuration } from '../controls/format.ts';
import { act } from '../station/connection.ts';
import { useStation } from '../station/store.ts';

export function Progress({ progress }: { progress: NonNullable<MailState['progress']> }): ReactNode {
  const { mailId, doneBytes, totalBytes } = progress;
  return (
    <span className="row mail-progress">
      <progress aria-label={mailId === null ? 'Receiving' : 'Sending'} value={doneBytes} max={totalBytes} />
      <small className="quiet">
        {formatBytes(doneBytes)} of {formatBytes(totalBytes)} {mailId === null ? 'in' : 'out'}
      </small>
    </span>
  );
}

function NextTry({ atMs }: { atMs: number }): ReactNode {
  const seconds = useStation(({ pulse }) => Math.max(0, Math.round((atMs - pulse.utcMs) / 1000)));
  return <span className="quiet inline">Tries again in {formatDuration(seconds)}</span>;
}

export function StatusBar(): ReactNode {
  const { phase, text, hasFailed, progress, queued, nextTryMs, isAlerting, isPractice, fix } = useStation(
    ({ state }) => state.mail,
  );
  const isBusy = phase !== 'idle';
  return (
    <section className="mail-status" aria-label="Courier">
      <button type="button" disabled={isBusy} onClick={() => act({ type: 'mailConnect' })}>
        <RefreshCw /> Send and fetch
      </button>
      {(isBusy || nextTryMs !== null) && (
        <button type="button" className="halt" onClick={() => act({ type: 'mailStop' })}>
          <OctagonX /> Stop
        </button>
      )}
      {isAlerting && <span className="tag is-bad">Security alert waiting</span>}
      <output className={hasFailed ? 'row is-bad' : 'row'}>
        {isBusy && <LoaderCircle className="turning" />}
        {hasFailed && <TriangleAlert />}
        <span className="sentence">{text || (queued > 0 && `${formatCount(queued, 'mail')} waiting to go`)}</span>
      </output>
      {nextTryMs !== null && <NextTry atMs={nextTryMs} />}
      {progress !== null && <Progress progress={progress} />}
      <span className="spacer" />
      {isPractice && <span className="tag is-warn">Practice: mail stays in this computer</span>}
      <span className="inline quiet" title="From the NMEA source, under Settings, Mail">
        <MapPin /> {fix === null ? 'No position' : <span className="mono">{formatPosition(fix)}</span>}
      </span>
    </section>
  );
}
