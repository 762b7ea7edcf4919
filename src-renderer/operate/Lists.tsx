// Band Activity and Rx Frequency.
import { Eraser, FolderOpen } from 'lucide-react';
import { useMemo, useRef, useState, type ReactNode } from 'react';
import { formatSlotTime } from '../../src-shared/ftx.ts';
import { act, upload } from '../station/connection.ts';
import { useSettings, useStation } from '../station/store.ts';
import { isToMe, LineList } from './LineList.tsx';

const RX_TOLERANCE_HZ = 10;

function openFiles(input: HTMLInputElement): void {
  for (const file of input.files ?? []) void upload('/recording', file);
  input.value = '';
}

export function BandActivity(): ReactNode {
  const lines = useStation((station) => station.lines);
  const picker = useRef<HTMLInputElement>(null);
  return (
    <section className="panel list band-activity">
      <header>
        <h2>Band Activity</h2>
        <span className="spacer" />
        <input
          ref={picker}
          type="file"
          accept=".wav,audio/wav"
          multiple
          hidden
          onChange={({ target }) => openFiles(target)}
        />
        <button type="button" className="subtle" onClick={() => picker.current?.click()}>
          <FolderOpen /> Open WAV
        </button>
        <button type="button" className="subtle" onClick={() => act({ type: 'erase' })}>
          <Eraser /> Erase
        </button>
      </header>
      <LineList
        label="Band Activity"
        lines={lines}
        hint="Messages appear near the end of each slot. Double-click a CQ to answer it."
      />
    </section>
  );
}

function Trace(): ReactNode {
  const trace = useStation((station) => station.trace);
  return (
    <ol className="trace" aria-label="Trace">
      {trace.length === 0 && <li className="empty">The sequencer's decisions appear here, the newest first.</li>}
      {trace.toReversed().map(({ utcMs, text }) => (
        <li key={`${utcMs} ${text}`}>
          <time className="mono quiet">{formatSlotTime(utcMs)}</time> {text}
        </li>
      ))}
    </ol>
  );
}

export function RxFrequency(): ReactNode {
  const all = useStation((station) => station.lines);
  const dxCall = useStation(({ state }) => state.qso.dxCall);
  const { myCall, rxOffsetHz } = useSettings();
  const [isTracing, setIsTracing] = useState(false);
  const lines = useMemo(
    () =>
      all.filter(
        (line) =>
          line.direction === 'tx' ||
          Math.abs(line.offsetHz - rxOffsetHz) <= RX_TOLERANCE_HZ ||
          isToMe(line, myCall) ||
          line.exchanges.some(({ from }) => from === dxCall),
      ),
    [all, dxCall, myCall, rxOffsetHz],
  );
  return (
    <section className="panel list rx-frequency">
      <header>
        <h2>{isTracing ? 'Trace' : 'Rx Frequency'}</h2>
        <span className="spacer" />
        <button type="button" className="subtle" onClick={() => setIsTracing(!isTracing)}>
          {isTracing ? 'Show messages' : 'Show trace'}
        </button>
      </header>
      {isTracing ? (
        <Trace />
      ) : (
        <LineList label="Rx Frequency" lines={lines} hint="Your own QSO, and whatever is at the Rx marker." />
      )}
    </section>
  );
}
