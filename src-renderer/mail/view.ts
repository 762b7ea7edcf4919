// Where the user is on the Mail screen.
import { FOLDERS, type Folder } from '../../src-shared/mail/mailbox.ts';
import { tabStore } from './session.ts';

export type Page = 'weather' | 'contacts' | 'coasts' | 'accounts' | 'alert';
export type Place = Folder | Page;

export const isFolder = (place: Place): place is Folder => FOLDERS.some((folder) => folder === place);

export const PLACE_NAMES: Record<Place, string> = {
  inbox: 'Inbox',
  outbox: 'Outbox',
  sent: 'Sent',
  drafts: 'Drafts',
  trash: 'Trash',
  weather: 'Weather',
  contacts: 'Address book',
  coasts: 'Coast stations',
  accounts: 'Accounts',
  alert: 'Security alert',
};

/** Without `attachmentId`, the mail's first. */
export interface GribChoice {
  mailId: number;
  attachmentId?: number;
}

interface View {
  /** Whose view this is. */
  accountId: number | null;
  place: Place;
  search: string;
  /** The one that was picked last is last. */
  pickedIds: number[];
  grib: GribChoice | null;
}

export const FIRST_VIEW: View = { accountId: null, place: 'inbox', search: '', pickedIds: [], grib: null };

export const useView = tabStore('mail-view', FIRST_VIEW);

export const goTo = (place: Place): void => useView.setState({ place, search: '', pickedIds: [] });
