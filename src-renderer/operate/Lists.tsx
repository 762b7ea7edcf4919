// Band Activity and Rx Frequency.
import './lists.css';
import { Eraser, FolderOpen } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { formatSlotTime } from '../../src-shared/ftx.ts';
import type { Settings } from '../../src-shared/settings.ts';
import type { Line } from '../../src-shared/station-state.ts';
import { FileButton } from '../controls/FileButton.tsx';
import { Select } from '../controls/Select.tsx';
import { act, change, upload } from '../station/connection.ts';
import { useSettings, useStation } from '../station/store.ts';
import { isToMe, LineList } from './LineList.tsx';

const RX_TOLERANCE_HZ = 10;

const FILTERS: Record<Settings['lineFilter'], [label: string, passes: (line: Line) => boolean]> = {
  all: ['All', () => true],
  cq: ['CQ and 73', ({ exchanges }) => ['cq', 'RR73', '73'].includes(exchanges[0]?.content.kind ?? '')],
  new: ['New on this band', ({ sender }) => sender !== null && sender.novelties.length > 0 && !sender.isDupe],
  dx: ['Other continents', ({ sender }) => sender?.isDx === true],
};
const FILTER_CHOICES = (['all', 'cq', 'new', 'dx'] as const).map((name) => [name, FILTERS[name][0]] as const);

export function BandActivity(): ReactNode {
  const all = useStation((station) => station.lines);
  const { lineFilter, myCall } = useSettings();
  const [text, setText] = useState('');
  const lines = useMemo(() => {
    const hasText = (line: Line): boolean =>
      `${line.text} ${line.sender?.whereabouts?.country ?? ''}`.toUpperCase().includes(text.trim().toUpperCase());
    // No filter hides our own QSO or a wanted call.
    const isOurs = (line: Line): boolean =>
      line.direction === 'tx' || isToMe(line, myCall) || line.sender?.isWanted === true;
    return all.filter((line) => isOurs(line) || (FILTERS[lineFilter][1](line) && hasText(line)));
  }, [all, lineFilter, myCall, text]);
  return (
    <section className="panel list band-activity">
      <header>
        <h2>Band Activity</h2>
        <span className="spacer" />
        <input
          type="search"
          aria-label="Filter by call or country"
          placeholder="Call or country"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Select
          aria-label="Show"
          value={lineFilter}
          choices={FILTER_CHOICES}
          onChange={(value) => change({ lineFilter: value })}
        />
        <FileButton
          className="subtle"
          aria-label="Open WAV"
          title="Open a WAV file"
          accept=".wav,audio/wav"
          onFile={(file) => void upload('/recording', file)}
        >
          <FolderOpen />
        </FileButton>
        <button
          type="button"
          className="subtle"
          aria-label="Erase"
          title="Erase"
          onClick={() => act({ type: 'erase' })}
        >
          <Eraser />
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
