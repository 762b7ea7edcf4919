import './waterfall.css';
import { useEffect, useRef, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { MAX_OFFSET_HZ, MIN_OFFSET_HZ, nearestOffsetHz, SIGNAL_WIDTH_HZ } from '../../src-shared/ftx.ts';
import { WATERFALL_HZ_PER_BIN } from '../../src-shared/station-state.ts';
import { change } from '../station/connection.ts';
import { useSettings, useStation } from '../station/store.ts';
import { drawSpectrum, drawWaterfall } from './waterfall-drawing.ts';

const KEY_STEPS_HZ: Record<string, number> = { ArrowLeft: -10, ArrowRight: 10, PageDown: -60, PageUp: 60 };
const TICK_HZ = 500;

function Pictures({ bins }: { bins: number }): ReactNode {
  const rows = useStation(({ waterfall }) => waterfall);
  const { mode } = useSettings();
  const spectrum = useRef<HTMLCanvasElement>(null);
  const waterfall = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    if (spectrum.current !== null) drawSpectrum(spectrum.current, rows);
    if (waterfall.current !== null) drawWaterfall(waterfall.current, rows, mode);
  });
  return (
    <>
      <canvas ref={spectrum} className="spectrum" width={bins} height={44} />
      <canvas ref={waterfall} className="history" width={bins} />
    </>
  );
}

export function Waterfall(): ReactNode {
  const { mode, rxOffsetHz, txOffsetHz, waterfallTopHz } = useSettings();
  const percent = (hz: number): string => `${(100 * hz) / waterfallTopHz}%`;

  /** As in WSJT-X: a click sets Rx, Shift sets Tx, and Ctrl both. The scale, or the right button, sets Tx too. */
  function onClick(event: MouseEvent): void {
    event.preventDefault();
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const hz = nearestOffsetHz(((event.clientX - left) / width) * waterfallTopHz);
    const isOnScale = event.target instanceof Element && event.target.closest('.scale') !== null;
    if (event.ctrlKey || event.metaKey) change({ rxOffsetHz: hz, txOffsetHz: hz });
    else change(event.shiftKey || isOnScale || event.type === 'contextmenu' ? { txOffsetHz: hz } : { rxOffsetHz: hz });
  }

  function onKeyDown({ key, shiftKey }: KeyboardEvent): void {
    const stepHz = KEY_STEPS_HZ[key];
    if (stepHz === undefined) return;
    change(
      shiftKey
        ? { txOffsetHz: nearestOffsetHz(txOffsetHz + stepHz) }
        : { rxOffsetHz: nearestOffsetHz(rxOffsetHz + stepHz) },
    );
  }

  return (
    <div
      className="waterfall"
      // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a range input cannot hold the pictures
      role="slider"
      tabIndex={0}
      aria-label="Rx frequency; with Shift, Tx frequency"
      aria-valuenow={rxOffsetHz}
      aria-valuemin={MIN_OFFSET_HZ}
      aria-valuemax={MAX_OFFSET_HZ}
      title="Click to set Rx. Shift-click, or click the scale, to set Tx. Ctrl-click sets both."
      onClick={onClick}
      onContextMenu={onClick}
      onKeyDown={onKeyDown}
    >
      <div className="scale mono">
        {Array.from({ length: Math.ceil(waterfallTopHz / TICK_HZ) - 1 }, (_, tick) => (
          <span key={tick} style={{ left: percent((tick + 1) * TICK_HZ) }}>
            {(tick + 1) * TICK_HZ}
          </span>
        ))}
      </div>
      <Pictures bins={Math.round(waterfallTopHz / WATERFALL_HZ_PER_BIN)} />
      {Object.entries({ Rx: rxOffsetHz, Tx: txOffsetHz }).map(([name, hz]) => (
        <div
          key={name}
          className={`marker is-${name.toLowerCase()}`}
          style={{ left: percent(hz), width: percent(SIGNAL_WIDTH_HZ[mode]) }}
        >
          <span>{name}</span>
        </div>
      ))}
    </div>
  );
}
