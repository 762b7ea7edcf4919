import { Plus, SquarePen } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatPerson, type Person } from '../../../src-shared/mail/addresses.ts';
import { Box, FormDialog } from '../../controls/forms.tsx';
import { ask, tell, useMail } from '../session.ts';
import { writeNew } from '../writing/draft.ts';
import { EditAndRemove, PageFrame } from './PageFrame.tsx';

function ContactDialog({ old, onClose }: { old: Person; onClose: () => void }): ReactNode {
  const [name, setName] = useState(old.name);
  const [address, setAddress] = useState(old.address);
  async function save(): Promise<void> {
    await ask({ type: 'mailSaveContact', name, address });
    if (old.address.toLowerCase() !== address.trim().toLowerCase())
      await ask({ type: 'mailDeleteContact', address: old.address });
  }
  return (
    <FormDialog title={old.address === '' ? 'Add an address' : 'Edit the address'} submit={save} onClose={onClose}>
      <Box label="Name" dir="auto" maxLength={100} value={name} onChange={setName} />
      <Box label="Address" inputMode="email" maxLength={254} value={address} onChange={setAddress} />
    </FormDialog>
  );
}

export function ContactsPage(): ReactNode {
  const contacts = useMail({ type: 'mailContacts' });
  const [edited, setEdited] = useState<Person | null>(null);
  const add = (
    <button type="button" onClick={() => setEdited({ name: '', address: '' })}>
      <Plus /> Add an address
    </button>
  );
  return (
    <PageFrame title="Address book" action={add}>
      {contacts?.length === 0 && (
        <p className="empty">Add an address, or just write: whoever you send to is kept here.</p>
      )}
      <table className="plain">
        <tbody>
          {contacts?.map((person) => (
            <tr key={person.address}>
              <td>
                <bdi>{person.name}</bdi>
              </td>
              <td>{person.address}</td>
              <td>
                <span className="inline">
                  <button type="button" className="subtle" onClick={() => writeNew(formatPerson(person))}>
                    <SquarePen /> Write to
                  </button>
                  <EditAndRemove
                    name={person.address}
                    onEdit={() => setEdited(person)}
                    onRemove={() => tell({ type: 'mailDeleteContact', address: person.address })}
                  />
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {edited && <ContactDialog key={edited.address} old={edited} onClose={() => setEdited(null)} />}
    </PageFrame>
  );
}
