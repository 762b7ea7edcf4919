// What the NAVTEX inbox and the list of DSC calls have in common.
import type { ReactNode } from 'react';
import { formatUtc } from '../../src-shared/time.ts';
import { dialForCentre, type Heard } from '../../src-shared/watch.ts';
import { formatDial } from '../controls/format.ts';
import { useSettings, useStationState } from '../station/store.ts';
import { watchOn } from './switching.ts';

export function Marks({ heard }: { heard: Heard }): ReactNode {
  return (
    <span className="inline">
      {heard.alarm !== 'none' && <small className="tag is-alarm">alarm</small>}
      {heard.isPractice && <small className="tag">practice</small>}
    </span>
  );
}

export function Reception({ heard: { firstMs, lastMs, copies, dialHz, snrDb } }: { heard: Heard }): ReactNode {
  return (
    <p className="quiet">
      {formatUtc(firstMs)} UTC · dial {formatDial(dialHz)} kHz · {Math.round(snrDb)} dB
      {copies > 1 && (
        <>
          <br />
          {copies} copies, the last at {formatUtc(lastMs)}
        </>
      )}
    </p>
  );
}

interface Props {
  /** The words for a channel on which to find some. */
  what: 'NAVTEX' | 'DSC';
  centreKhz: number;
  /** How long the wait may be on air. */
  patience: string;
  isFiltered?: boolean;
}

export function NothingHeard({ what, centreKhz, patience, isFiltered }: Props): ReactNode {
  const { watch, source, link } = useStationState();
  const isThere = useSettings().dialHz === dialForCentre(centreKhz) && watch.isOn && !watch.isScanning;
  return (
    <div className="panel empty nothing-heard">
      <h2>{isThere ? `Listening for ${what}` : `No ${what} yet`}</h2>
      <p>{source === 'practice' ? 'The practice band sends some every minute, all made up.' : patience}</p>
      {isFiltered === true && <p>The filters may be hiding messages.</p>}
      {!isThere && (
        <button
          type="button"
          className="primary"
          disabled={!['off', 'listening'].includes(link.phase)}
          onClick={() => watchOn(dialForCentre(centreKhz))}
        >
          Listen for {what} on {centreKhz} kHz
        </button>
      )}
    </div>
  );
}
