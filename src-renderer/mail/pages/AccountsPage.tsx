import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { ONBOARD_DOMAIN } from '../../../src-shared/mail/addresses.ts';
import { formatBytes, MASTER_ID, type Account } from '../../../src-shared/mail/mailbox.ts';
import { Box, FormDialog } from '../../controls/forms.tsx';
import { ask, useMail, useSession } from '../session.ts';
import { signIn } from '../SignIn.tsx';
import { EditAndRemove, PageFrame } from './PageFrame.tsx';

function AccountDialog({ old, onClose }: { old: Account | undefined; onClose: () => void }): ReactNode {
  const [name, setName] = useState(old?.name ?? '');
  const [fullName, setFullName] = useState(old?.fullName ?? '');
  const [password, setPassword] = useState('');
  const [again, setAgain] = useState('');
  const [isOpen, setOpen] = useState(false);
  async function save(): Promise<void> {
    if (password !== again && !isOpen) throw new Error('The two passwords differ');
    await ask({ type: 'mailSaveAccount', id: old?.id, name, fullName, password: isOpen ? '' : password || undefined });
    // Or the master's first password would shut them out at once.
    if (old?.id === MASTER_ID && password !== '' && useSession.getState().session === '') await signIn(name, password);
  }
  const secret = { type: 'password', autoComplete: 'new-password', maxLength: 200, disabled: isOpen };
  return (
    <FormDialog title={old ? `Edit ${old.name}` : 'Add an account'} submit={save} onClose={onClose}>
      {!old && <Box label="Account" hint="Part of the address; it cannot be changed" value={name} onChange={setName} />}
      <div className={old && 'wide'}>
        <Box
          label="Full name"
          hint="As recipients see it"
          dir="auto"
          maxLength={100}
          value={fullName}
          onChange={setFullName}
        />
      </div>
      <Box
        label="Password"
        hint={old?.hasPassword ? 'Empty keeps the old one' : 'At least 6 characters'}
        {...secret}
        value={password}
        onChange={setPassword}
      />
      <Box label="Password again" {...secret} value={again} onChange={setAgain} />
      {old?.id === MASTER_ID && old.hasPassword && (
        <label className="wide row">
          <input type="checkbox" checked={isOpen} onChange={({ target }) => setOpen(target.checked)} />
          No password: whoever opens Sparks is the master
        </label>
      )}
    </FormDialog>
  );
}

export function AccountsPage({ me }: { me: Account }): ReactNode {
  const accounts = useMail({ type: 'mailAccounts' }) ?? [];
  const [edited, setEdited] = useState<{ old?: Account } | null>(null);
  const [removed, setRemoved] = useState<Account | null>(null);
  const isMaster = me.id === MASTER_ID;
  const add = isMaster && (
    <button type="button" onClick={() => setEdited({})}>
      <Plus /> Add an account
    </button>
  );
  return (
    <PageFrame title="Accounts" action={add}>
      {isMaster && !me.hasPassword && (
        <div className="row wraps standing is-warn">
          <p className="spacer">
            The crew's mail is private only once the master has a password. Until then, whoever opens Sparks is the
            master, and can change anyone's password.
          </p>
          <button type="button" onClick={() => setEdited({ old: me })}>
            Set the master's password
          </button>
        </div>
      )}
      <table className="plain">
        <thead>
          <tr>
            {['Address on board', 'Name', 'Sent', 'Received', ''].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {accounts.map((account) => (
            <tr key={account.id}>
              <td>
                {account.name}
                <span className="quiet">@{ONBOARD_DOMAIN}</span>
              </td>
              <td>
                <bdi>{account.fullName}</bdi>
              </td>
              <td>{formatBytes(account.sentBytes)}</td>
              <td>{formatBytes(account.receivedBytes)}</td>
              <td>
                <EditAndRemove
                  name={account.name}
                  onEdit={() => setEdited({ old: account })}
                  onRemove={isMaster && account.id !== MASTER_ID ? () => setRemoved(account) : undefined}
                />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="quiet">
        Bytes are counted as they cross the link, compressed. Practice mail, and mail between accounts, is not counted.
      </p>
      {edited && <AccountDialog key={edited.old?.id} old={edited.old} onClose={() => setEdited(null)} />}
      {removed && (
        <FormDialog
          title={`Remove ${removed.name}?`}
          verb="Remove with all its mail"
          isGrave
          submit={() => ask({ type: 'mailDeleteAccount', id: removed.id })}
          onClose={() => setRemoved(null)}
        >
          <p className="wide">Its mail and its address book cannot be brought back.</p>
        </FormDialog>
      )}
    </PageFrame>
  );
}
