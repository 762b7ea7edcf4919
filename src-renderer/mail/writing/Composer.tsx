import { Paperclip, Send, Trash2, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { formatBytes } from '../../../src-shared/mail/mailbox.ts';
import { FileButton } from '../../controls/FileButton.tsx';
import { formatDuration } from '../../controls/format.ts';
import { useSubmit } from '../../controls/forms.tsx';
import { showError } from '../../station/connection.ts';
import { usePage, useStation } from '../../station/store.ts';
import { useMail, useMailAt } from '../session.ts';
import { goTo, useView } from '../view.ts';
import { attach, discardDraft, editDraft, leaveDraft, saveDraft, sendDraft, type OpenDraft } from './draft.ts';
import { DraftFile } from './DraftFile.tsx';
import { PeopleInput } from './PeopleInput.tsx';

/** Measuring compresses the whole mail, so it waits for a pause in the typing, and for the last answer. */
const MEASURE_AFTER_MS = 600;

function Cost({ draft: { id, fields, attachments, isSaved } }: { draft: OpenDraft }): ReactNode {
  const [measured, setMeasured] = useState({ fields, count: 0 });
  const version = `${measured.count} ${attachments.map((file) => file.id).join()}`;
  const { result, error, isStale } = useMailAt(id === null ? null : { type: 'mailEstimate', id }, version);
  const isDue = isSaved && !isStale && fields !== measured.fields;
  useEffect(() => {
    const timer = setTimeout(
      () => isDue && setMeasured(({ count }) => ({ fields, count: count + 1 })),
      MEASURE_AFTER_MS,
    );
    return (): void => clearTimeout(timer);
  }, [fields, isDue]);
  // Files change the size greatly, so an old figure would mislead.
  if (isStale && attachments.length > 0) return <output className="spacer cost quiet">Measuring</output>;
  if (result === undefined) return <output className="spacer refusal">{error}</output>;
  const { sizeBytes, airSeconds, modeTitle, warning } = result;
  return (
    <output className="spacer cost" aria-label="Size and air time">
      <strong>{formatBytes(sizeBytes)}</strong>{' '}
      <span className="quiet">
        {airSeconds === null ? 'stays on board' : `about ${formatDuration(airSeconds)} on air in ${modeTitle}`}
      </span>
      {warning !== null && <span className="caution">{warning}</span>}
    </output>
  );
}

/** Where the writing begins: with the recipient, or above the quotation. */
function focusStart(form: HTMLFormElement): void {
  const [to, text] = [form.querySelector('input')!, form.querySelector('textarea')!];
  text.setSelectionRange(0, 0);
  (to.value === '' ? to : text).focus();
}

export function Composer({ draft }: { draft: OpenDraft }): ReactNode {
  const { id, fields, attachments, isSaved, isUntouched, problem } = draft;
  const contacts = useMail({ type: 'mailContacts' }) ?? [];
  const isPractice = useStation(({ state }) => state.mail.isPractice);
  const isConnected = usePage((page) => page.isConnected);
  const [hasCopies, setHasCopies] = useState(fields.cc + fields.bcc !== '');
  const [wasUntouched] = useState(isUntouched);
  const form = useRef<HTMLFormElement>(null);
  const { onSubmit, isBusy, refusal } = useSubmit(async () => {
    const { place } = useView.getState();
    await sendDraft().catch((error: unknown) => {
      if (form.current !== null) throw error;
      showError(error);
    });
    if (useView.getState().place === place) goTo('outbox');
  });
  useEffect(saveDraft, [isConnected]);
  useEffect(() => {
    if (wasUntouched) focusStart(form.current!);
  }, [wasUntouched]);

  const people = (field: 'to' | 'cc' | 'bcc', label: string, children?: ReactNode): ReactNode => (
    <PeopleInput
      label={label}
      value={fields[field]}
      contacts={contacts}
      onChange={(text) => editDraft({ [field]: text })}
    >
      {children}
    </PeopleInput>
  );

  return (
    <form ref={form} className="panel mail-pane mail-composer" aria-label="Draft" onSubmit={onSubmit}>
      <fieldset disabled={isBusy}>
        <header className="row toolbar">
          <h2 className="clipped" dir="auto">
            {fields.subject || 'New mail'}
          </h2>
          <span className={problem === null ? 'spacer quiet' : 'spacer refusal'}>
            {problem === null ? !isUntouched && (isSaved ? 'Saved' : 'Saving') : `Kept only in this tab. ${problem}`}
          </span>
          <button type="button" className="subtle" onClick={discardDraft}>
            <Trash2 /> Discard
          </button>
          <button type="button" className="subtle" title="It stays in Drafts" onClick={() => leaveDraft()}>
            <X /> Close
          </button>
        </header>
        {people(
          'to',
          'To',
          !hasCopies && (
            <button type="button" className="subtle" onClick={() => setHasCopies(true)}>
              Cc, Bcc
            </button>
          ),
        )}
        {hasCopies && people('cc', 'Cc')}
        {hasCopies && people('bcc', 'Bcc')}
        <label className="head-line">
          <span>Subject</span>
          <input
            dir="auto"
            maxLength={900}
            value={fields.subject}
            onChange={({ target }) => editDraft({ subject: target.value })}
          />
        </label>
        <textarea
          aria-label="Text"
          placeholder="Write here. Files can be dropped anywhere on this screen."
          value={fields.text}
          onChange={({ target }) => editDraft({ text: target.value })}
        />
        {id !== null && attachments.length > 0 && (
          <ul className="draft-files" aria-label="Attachments">
            {attachments.map((file) => (
              <DraftFile key={file.id} draftId={id} file={file} />
            ))}
          </ul>
        )}
        <footer>
          {refusal}
          <div className="row wraps">
            {/* Not a submit button, or Enter in the subject would send the mail. */}
            <button type="button" className="primary" title="Ctrl+Enter" onClick={() => form.current?.requestSubmit()}>
              <Send /> {isBusy ? 'Packing' : isPractice ? 'Send as practice' : 'Send'}
            </button>
            <FileButton onFile={(file) => attach(file)}>
              <Paperclip /> Attach
            </FileButton>
            <label className="inline" title="Goes before other mail">
              <input
                type="checkbox"
                checked={fields.isUrgent}
                onChange={({ target }) => editDraft({ isUrgent: target.checked })}
              />
              Urgent
            </label>
            <Cost draft={draft} />
          </div>
        </footer>
      </fieldset>
    </form>
  );
}
