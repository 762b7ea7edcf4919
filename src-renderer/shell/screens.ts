import {
  ArrowLeftRight,
  AudioWaveform,
  Binoculars,
  BookOpen,
  Globe,
  History,
  Mail,
  RadioTower,
  ScanLine,
  SlidersHorizontal,
} from 'lucide-react';
import { AleScreen } from '../ale/AleScreen.tsx';
import { HistoryScreen } from '../history/HistoryScreen.tsx';
import { LinkScreen } from '../link/LinkScreen.tsx';
import { LogScreen } from '../log/LogScreen.tsx';
import { MailScreen } from '../mail/MailScreen.tsx';
import { MapScreen } from '../map/MapScreen.tsx';
import { OperateScreen } from '../operate/OperateScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';
import { SttScreen } from '../stt/SttScreen.tsx';
import { WatchScreen } from '../watch/WatchScreen.tsx';

export const SCREENS = [
  { id: 'operate', name: 'Operate', Icon: RadioTower, Component: OperateScreen },
  { id: 'link', name: 'Link', Icon: ArrowLeftRight, Component: LinkScreen },
  { id: 'mail', name: 'Mail', Icon: Mail, Component: MailScreen },
  { id: 'watch', name: 'Watch', Icon: Binoculars, Component: WatchScreen },
  { id: 'ale', name: 'ALE', Icon: ScanLine, Component: AleScreen },
  { id: 'stt', name: 'STT', Icon: AudioWaveform, Component: SttScreen },
  { id: 'log', name: 'Log', Icon: BookOpen, Component: LogScreen },
  { id: 'map', name: 'Map', Icon: Globe, Component: MapScreen },
  { id: 'history', name: 'History', Icon: History, Component: HistoryScreen },
  { id: 'settings', name: 'Settings', Icon: SlidersHorizontal, Component: SettingsScreen },
] as const;
