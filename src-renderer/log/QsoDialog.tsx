// Adds a contact, edits one, or asks whether one that has just been made is to be logged.
import { useEffect, useState, type ReactNode, type SubmitEvent } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import type { LogbookName } from '../../src-shared/qso.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { DraftInput } from '../controls/DraftInput.tsx';
import { act, request, showError } from '../station/connection.ts';
import { usePage } from '../station/store.ts';
import { FORM_LABELS, fromForm, newFields, toForm, type Fields } from './qso-form.ts';

interface Props {
  logbook: LogbookName;
  id?: number;
  fields?: Fields;
  /** Without it, the contact is pending, and the dialog stays until it is logged or discarded. */
  onClose?: () => void;
}

const MODES = ['FT8', 'FT4', 'USB', 'LSB', 'CW', 'AM', 'FM', 'RTTY', 'PSK31', 'JS8', 'PAC3', 'SITORB'];

function Form({ logbook, id, original, onClose }: Omit<Props, 'fields'> & { original: Fields }): ReactNode {
  const [form, setForm] = useState(() => toForm(original));
  const [error, setError] = useState<string | null>(null);
  const box = (name: string, label: string): ReactNode => (
    <label key={name} className="field">
      <span>{label}</span>
      <input
        className="mono"
        list={name === 'MODE' ? 'modes' : undefined}
        spellCheck={false}
        value={form[name] ?? ''}
        onChange={({ target }) => setForm({ ...form, [name]: target.value })}
      />
    </label>
  );

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    try {
      await request({ type: 'saveQso', logbook, id, fields: fromForm(form, original) });
      onClose?.();
    } catch (reason) {
      setError(messageOf(reason));
    }
  }

  const title =
    onClose === undefined ? `Log ${original.CALL}?` : id === undefined ? 'Add a contact' : `Edit ${original.CALL}`;
  return (
    <Dialog title={title} isWide>
      <form className="qso-form" onSubmit={(event) => void save(event)}>
        <div className="fields">{Object.entries(FORM_LABELS).map(([name, label]) => box(name, label))}</div>
        <datalist id="modes">
          {MODES.map((mode) => (
            <option key={mode}>{mode}</option>
          ))}
        </datalist>
        <details>
          <summary>Other ADIF fields</summary>
          <div className="fields">
            {Object.keys(form)
              .filter((name) => !(name in FORM_LABELS))
              .map((name) => box(name, name))}
            <div className="field">
              <span>Add a field</span>
              <DraftInput
                className="mono"
                aria-label="Add a field"
                placeholder="QSL_RCVD"
                value=""
                onCommit={async (name) =>
                  setForm((before) => ({
                    ...before,
                    [name.trim().toUpperCase()]: before[name.trim().toUpperCase()] ?? '',
                  }))
                }
              />
            </div>
          </div>
        </details>
        <footer className="row">
          <span className="spacer refusal" role="alert">
            {error}
          </span>
          <button
            type="button"
            onClick={onClose ?? (() => act({ type: 'deleteQsos', logbook, ids: id === undefined ? [] : [id] }))}
          >
            {onClose === undefined ? 'Discard' : 'Cancel'}
          </button>
          {/* The prompt opens unasked, so what the operator is typing elsewhere must not land in the call. */}
          <button type="submit" className="primary" data-focus={onClose === undefined || undefined}>
            {onClose === undefined ? 'Log' : 'Save'}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function QsoDialog({ fields, ...props }: Props): ReactNode {
  const { logbook, id } = props;
  const [original, setOriginal] = useState<Fields | null>(() => {
    const { settings, pulse } = usePage.getState().station!;
    return id === undefined ? { ...newFields(settings, pulse.utcMs), ...fields } : null;
  });
  useEffect(() => {
    if (id !== undefined) request({ type: 'readQso', logbook, id }).then(setOriginal, showError);
  }, [logbook, id]);
  return original && <Form {...props} original={original} />;
}
