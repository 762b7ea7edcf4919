import './operate.css';
import type { ReactNode } from 'react';
import { BandActivity, RxFrequency } from './Lists.tsx';
import { QsoPanel } from './QsoPanel.tsx';
import { RadioBar } from './RadioBar.tsx';
import { SlotProgress } from './SlotProgress.tsx';
import { Waterfall } from './Waterfall.tsx';

export function OperateScreen(): ReactNode {
  return (
    <main className="operate">
      <RadioBar />
      <section className="panel scope" aria-label="Waterfall">
        <Waterfall />
        <SlotProgress />
      </section>
      <BandActivity />
      <RxFrequency />
      <QsoPanel />
    </main>
  );
}
