import { create } from 'zustand';

export const PAGE_NAMES = ['Station', 'Operating', 'Mail', 'FT8 and FT4', 'Frequencies', 'Other programs'] as const;
type PageName = (typeof PAGE_NAMES)[number];

export const AMATEUR_PAGES = new Set<PageName>(['FT8 and FT4', 'Frequencies', 'Other programs']);

export const useSettingsPage = create<{ name: PageName }>(() => ({ name: 'Station' }));

export function openSettings(name: PageName): void {
  useSettingsPage.setState({ name });
  location.hash = 'settings';
}
