import { BookOpen, RadioTower, SlidersHorizontal } from 'lucide-react';
import { LogScreen } from '../log/LogScreen.tsx';
import { OperateScreen } from '../operate/OperateScreen.tsx';
import { SettingsScreen } from '../settings/SettingsScreen.tsx';

export const SCREENS = [
  { id: 'operate', name: 'Operate', Icon: RadioTower, Component: OperateScreen },
  { id: 'log', name: 'Log', Icon: BookOpen, Component: LogScreen },
  { id: 'settings', name: 'Settings', Icon: SlidersHorizontal, Component: SettingsScreen },
] as const;
