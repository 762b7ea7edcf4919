import { ChevronLeft, ChevronRight, Printer } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DAY_MS, formatUtc } from '../../src-shared/time.ts';
import type { RadioLogEntry } from '../../src-shared/watch.ts';
import { formatDial } from '../controls/format.ts';
import { useAnswer } from '../station/queries.ts';
import { useSettings, useStation } from '../station/store.ts';

const KINDS: Record<RadioLogEntry['kind'], string> = {
  watch: 'Watch',
  dsc: 'DSC',
  navtex: 'Broadcast',
  call: 'Call',
  link: 'Link',
  sent: 'Sent',
};

export function RadioLog(): ReactNode {
  const { myCall, shipCall, mySelcal, service } = useSettings();
  const source = useStation(({ state }) => state.source);
  const todayMs = useStation(({ pulse }) => Math.floor(pulse.utcMs / DAY_MS) * DAY_MS);
  // Today follows the clock past midnight.
  const [pickedMs, setPickedMs] = useState<number | null>(null);
  const dayMs = pickedMs ?? todayMs;
  const day = formatUtc(dayMs).slice(0, 10);
  const entries = useAnswer({ type: 'watchReadLog', dayMs }, source);
  const pick = (ms: number): void => setPickedMs(ms < todayMs ? ms : null);
  const names = [service === 'maritime' ? shipCall : myCall, mySelcal].filter(Boolean).join(', ');
  return (
    <section className="panel radio-log" aria-label="Radio log">
      <header className="row wraps">
        <h2 className="spacer">
          {source === 'air' ? 'Radio log' : 'Practice radio log'}
          {names && ` of ${names}`}, {day}
        </h2>
        <button type="button" aria-label="The day before" onClick={() => pick(dayMs - DAY_MS)}>
          <ChevronLeft />
        </button>
        <input
          type="date"
          aria-label="Day"
          value={day}
          onChange={({ target }) => target.value !== '' && pick(target.valueAsNumber)}
        />
        <button
          type="button"
          aria-label="The day after"
          disabled={dayMs >= todayMs}
          onClick={() => pick(dayMs + DAY_MS)}
        >
          <ChevronRight />
        </button>
        <button type="button" onClick={() => print()}>
          <Printer /> Print
        </button>
      </header>
      <div>
        <table className="plain">
          <thead>
            <tr>
              {['UTC', 'Dial, kHz', 'Kind', 'Entry'].map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {entries?.map(({ utcMs, dialHz, kind, text }, index) => (
              <tr key={index}>
                <td className="mono">{new Date(utcMs).toISOString().slice(11, 19)}</td>
                <td className="mono">{formatDial(dialHz)}</td>
                <td>{KINDS[kind]}</td>
                <td>{text}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {entries?.length === 0 && (
          <p className="empty">Nothing was logged on this day. Calls and traffic are entered while you keep watch.</p>
        )}
      </div>
    </section>
  );
}
