import './mail.css';
import { useEffect, useState, type ReactNode } from 'react';
import type { Account } from '../../src-shared/mail/mailbox.ts';
import { FolderView } from './FolderView.tsx';
import { onMailKey } from './keys.ts';
import { AccountsPage } from './pages/AccountsPage.tsx';
import { AlertPage } from './pages/AlertPage.tsx';
import { CoastsPage } from './pages/CoastsPage.tsx';
import { ContactsPage } from './pages/ContactsPage.tsx';
import { Places } from './Places.tsx';
import { useMail, useSession } from './session.ts';
import { SignIn } from './SignIn.tsx';
import { StatusBar } from './StatusBar.tsx';
import { FIRST_VIEW, isFolder, useView, type Page } from './view.ts';
import { WeatherPage } from './weather/WeatherPage.tsx';
import { useDraft } from './writing/draft.ts';

const PAGES: Record<Page, (props: { me: Account }) => ReactNode> = {
  weather: WeatherPage,
  contacts: ContactsPage,
  coasts: CoastsPage,
  accounts: AccountsPage,
  alert: AlertPage,
};

function Desk({ me, onSignIn }: { me: Account; onSignIn: () => void }): ReactNode {
  const { place, accountId } = useView();
  // Nothing of one user's is left for the next.
  useEffect(() => {
    if (accountId === me.id) return;
    useDraft.setState({ draft: null });
    useView.setState({ ...FIRST_VIEW, accountId: me.id });
  }, [accountId, me.id]);
  if (accountId !== me.id) return null;
  const Shown = isFolder(place) ? null : PAGES[place];
  return (
    <div className="mail-desk">
      <Places me={me} onSignIn={onSignIn} />
      {isFolder(place) && <FolderView key={place} folder={place} />}
      {Shown && <Shown me={me} />}
    </div>
  );
}

export function MailScreen(): ReactNode {
  const me = useMail({ type: 'mailWhoAmI' });
  const [isSigningIn, setSigningIn] = useState(false);
  const hasLapsed = useSession().session !== '' && me === null;
  function cancel(): void {
    if (hasLapsed) useSession.setState({ session: '' });
    setSigningIn(false);
  }
  useEffect(() => {
    document.addEventListener('keydown', onMailKey);
    return (): void => document.removeEventListener('keydown', onMailKey);
  }, []);
  return (
    <main className="mail-screen">
      <StatusBar />
      {me === null || isSigningIn ? (
        <SignIn onCancel={me !== null || hasLapsed ? cancel : undefined} onDone={() => setSigningIn(false)} />
      ) : (
        me && <Desk key={me.id} me={me} onSignIn={() => setSigningIn(true)} />
      )}
    </main>
  );
}
