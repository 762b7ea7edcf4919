import './ale.css';
import { useState, type ReactNode } from 'react';
import type { AleRecords } from '../../src-shared/ale-desk.ts';
import { useAnswer } from '../station/queries.ts';
import { useStationState } from '../station/store.ts';
import { AleBar } from './AleBar.tsx';
import { Calls } from './Calls.tsx';
import type { Target } from './Composer.tsx';
import { NotQuiteAle } from './NotQuiteAle.tsx';
import { QualityGrid } from './QualityGrid.tsx';
import { ScanList } from './ScanList.tsx';

const NOTHING: AleRecords = { qualities: [], entries: [], frames: [] };

export function AleScreen(): ReactNode {
  const { ale, source } = useStationState();
  const { qualities, entries, frames } = useAnswer({ type: 'aleRead' }, `${source} ${ale.revision}`) ?? NOTHING;
  const [target, setTarget] = useState<Target>({ to: '' });
  return (
    <main className="ale-screen">
      <AleBar />
      <ScanList />
      <QualityGrid qualities={qualities} target={target} onPick={setTarget} />
      <NotQuiteAle />
      <Calls entries={entries} frames={frames} target={target} onTarget={setTarget} />
    </main>
  );
}
