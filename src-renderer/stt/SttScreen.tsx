import './stt.css';
import { useState, type ReactNode } from 'react';
import type { SttRecords } from '../../src-shared/stt-desk.ts';
import { useAnswer } from '../station/queries.ts';
import { useStationState } from '../station/store.ts';
import { LocalMap } from './LocalMap.tsx';
import { Messages } from './Messages.tsx';
import { StationPanel } from './StationPanel.tsx';
import { Stations } from './Stations.tsx';
import { SttBar } from './SttBar.tsx';

const NOTHING: SttRecords = { stations: [], messages: [], packets: [] };

export function SttScreen(): ReactNode {
  const { stt, source } = useStationState();
  const version = `${source} ${stt.revision}`;
  const { stations, messages, packets } = useAnswer({ type: 'sttRead' }, version) ?? NOTHING;
  const [picked, setPicked] = useState<string>();
  const [to, setTo] = useState('');
  const shown =
    stations.find(({ call }) => call === picked) ??
    stations.find(({ telemetry }) => telemetry !== undefined) ??
    stations[0];
  return (
    <main className="stt-screen">
      <SttBar to={to} />
      <Stations stations={stations} shownCall={shown?.call} onPick={setPicked} />
      <LocalMap stations={stations} onPick={setPicked} />
      <StationPanel station={shown} version={version} onAddress={setTo} />
      <Messages messages={messages} packets={packets} to={to} onAddress={setTo} />
    </main>
  );
}
