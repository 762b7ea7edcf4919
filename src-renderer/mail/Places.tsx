// The folders and the other pages, and who is signed in.
import {
  BookUser,
  FilePen,
  Inbox,
  LogIn,
  LogOut,
  RadioTower,
  Send,
  ShieldAlert,
  SquarePen,
  Trash2,
  Upload,
  Users,
  Wind,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Account } from '../../src-shared/mail/mailbox.ts';
import { offersAlert } from '../station/services.ts';
import { useStation } from '../station/store.ts';
import { ask, useMail, useSession } from './session.ts';
import { goTo, isFolder, PLACE_NAMES, useView, type Place } from './view.ts';
import { leaveDraft, writeNew } from './writing/draft.ts';

const PLACES = [
  ['inbox', Inbox],
  ['outbox', Upload],
  ['drafts', FilePen],
  ['sent', Send],
  ['trash', Trash2],
  ['weather', Wind],
  ['contacts', BookUser],
  ['coasts', RadioTower],
  ['accounts', Users],
  ['alert', ShieldAlert],
] as const;

/** At once: the way to the security alert must not wait for a draft. */
function visit(place: Place): void {
  goTo(place);
  leaveDraft();
}

async function signOut(): Promise<void> {
  await ask({ type: 'mailSignOut' });
  useSession.setState({ session: '' });
}

export function Places({ me, onSignIn }: { me: Account; onSignIn: () => void }): ReactNode {
  const place = useView((view) => (isFolder(view.place) && view.search.trim() !== '' ? null : view.place));
  const counts = useMail({ type: 'mailList', folder: 'inbox', limit: 1 })?.counts;
  const hasAlert = useStation(offersAlert);
  const isSignedIn = useSession().session !== '';
  return (
    <nav className="panel places" aria-label="Folders">
      <button type="button" className="primary" aria-keyshortcuts="N" onClick={() => writeNew()}>
        <SquarePen /> Write
      </button>
      {PLACES.filter(([each]) => each !== 'alert' || hasAlert || each === place).map(([each, Icon]) => (
        <button
          key={each}
          type="button"
          className={`place is-${each}`}
          aria-pressed={each === place}
          onClick={() => visit(each)}
        >
          <Icon /> <span className="spacer">{PLACE_NAMES[each]}</span>{' '}
          {isFolder(each) && Boolean(counts?.[each]) && <small>{counts?.[each]}</small>}
        </button>
      ))}
      <footer>
        <bdi className="clipped">{me.fullName || me.name}</bdi>
        <button type="button" className="subtle" onClick={() => leaveDraft(isSignedIn ? signOut : onSignIn)}>
          {isSignedIn ? <LogOut /> : <LogIn />} {isSignedIn ? 'Sign out' : 'Crew sign-in'}
        </button>
      </footer>
    </nav>
  );
}
