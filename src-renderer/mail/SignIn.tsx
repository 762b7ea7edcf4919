import { useState, type ReactNode } from 'react';
import { Box, useSubmit } from '../controls/forms.tsx';
import { request } from '../station/connection.ts';
import { AlertPage } from './pages/AlertPage.tsx';
import { useSession } from './session.ts';

export async function signIn(name: string, password: string): Promise<void> {
  useSession.setState(await request({ type: 'mailSignIn', name, password }));
}

export function SignIn({ onCancel, onDone }: { onCancel?: () => void; onDone: () => void }): ReactNode {
  const [name, setName] = useState('');
  const [password, setPassword] = useState('');
  const { onSubmit, refusal } = useSubmit(() => signIn(name, password).then(onDone));
  return (
    <div className="sign-in">
      <form className="panel" aria-label="Sign in" onSubmit={onSubmit}>
        <h2>Sign in to the mail</h2>
        <Box label="Account" hint="The master's is named master" autoCapitalize="off" value={name} onChange={setName} />
        <Box label="Password" type="password" value={password} onChange={setPassword} />
        <p className="quiet">The master makes the crew's accounts. You stay signed in until this tab is closed.</p>
        <footer className="row">
          {refusal}
          {onCancel && (
            <button type="button" onClick={onCancel}>
              Cancel
            </button>
          )}
          <button type="submit" className="primary">
            Sign in
          </button>
        </footer>
      </form>
      {/* No time to look for a password then. */}
      <details>
        <summary>Security alert</summary>
        <AlertPage />
      </details>
    </div>
  );
}
