// The mail that is picked, or several, and what can be done with them.
import { ArchiveRestore, ArrowLeft, FileDown, Forward, Mail, MailOpen, Reply, ReplyAll, Trash2 } from 'lucide-react';
import { useEffect, useState, type ComponentProps, type ReactNode } from 'react';
import type { MailSummary } from '../../../src-shared/mail/mailbox.ts';
import { formatCount } from '../../controls/format.ts';
import { FormDialog } from '../../controls/forms.tsx';
import { showError } from '../../station/connection.ts';
import { toast } from '../../station/store.ts';
import { ask, sourceUrl, tell, useMailAt } from '../session.ts';
import { useView } from '../view.ts';
import { writeAnswer } from '../writing/draft.ts';
import { LetterBody, LetterHead } from './Letter.tsx';
import { Ashore, Outgoing } from './Standing.tsx';

interface ToolProps extends ComponentProps<'button'> {
  label: string;
  /** keys.ts presses the button that has it. */
  shortcut?: string;
}

function Tool({ label, shortcut, children, ...button }: ToolProps): ReactNode {
  const title = shortcut === undefined ? label : `${label} (${shortcut})`;
  return (
    <button type="button" className="subtle" aria-label={label} aria-keyshortcuts={shortcut} title={title} {...button}>
      {children}
    </button>
  );
}

function Answers({ id }: { id: number }): ReactNode {
  return (
    <>
      <Tool label="Reply" shortcut="R" onClick={() => writeAnswer(id, 'reply')}>
        <Reply /> Reply
      </Tool>
      <Tool label="Reply all" shortcut="A" onClick={() => writeAnswer(id, 'reply-all')}>
        <ReplyAll /> Reply all
      </Tool>
      <Tool label="Forward" shortcut="F" onClick={() => writeAnswer(id, 'forward')}>
        <Forward /> Forward
      </Tool>
    </>
  );
}

function Filing({ mails, onGone }: { mails: MailSummary[]; onGone: () => void }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const ids = mails.map(({ id }) => id);
  const isRead = mails.every((mail) => mail.isRead);
  const trashed = mails.filter(({ folder }) => folder === 'trash');
  const ashore = mails.filter(({ offer }) => offer !== null && offer !== 'gone');
  const remove = (): Promise<void> => ask({ type: 'mailDelete', ids }).then(onGone);
  const toTrash = (): void =>
    void remove().then(() => toast('plain', `${formatCount(ids.length, 'mail')} moved to the trash`), showError);
  return (
    <>
      {mails.every(({ folder }) => folder === 'inbox') && (
        <Tool
          label={isRead ? 'Mark unread' : 'Mark read'}
          shortcut="U"
          onClick={() => tell({ type: 'mailMark', ids, isRead: !isRead })}
        >
          {isRead ? <Mail /> : <MailOpen />}
        </Tool>
      )}
      {trashed.length === mails.length && (
        <Tool label="Restore" onClick={() => void ask({ type: 'mailRestore', ids }).then(onGone, showError)}>
          <ArchiveRestore /> Restore
        </Tool>
      )}
      {mails.every(({ folder }) => folder !== 'outbox') && (
        <Tool
          label="Delete"
          shortcut="Delete"
          onClick={trashed.length + ashore.length > 0 ? () => setAsking(true) : toTrash}
        >
          <Trash2 />
        </Tool>
      )}
      {isAsking && (
        <FormDialog
          title="Delete for good?"
          verb="Delete for good"
          isGrave
          submit={remove}
          onClose={() => setAsking(false)}
        >
          <p className="wide">
            {formatCount(trashed.length + ashore.length, 'mail')} cannot be brought back afterwards.
            {ashore.length > 0 && ' Mail that waits ashore is declined.'}
          </p>
        </FormDialog>
      )}
    </>
  );
}

function Opened({ mail }: { mail: MailSummary }): ReactNode {
  const { id, folder, offer } = mail;
  const { result: body, error } = useMailAt(offer === null ? { type: 'mailRead', id } : null, id);
  // Only on opening, so that it can be marked unread again while it is shown.
  const [wasRead] = useState(mail.isRead);
  useEffect(() => {
    if (!wasRead) tell({ type: 'mailMark', ids: [id], isRead: true });
  }, [id, wasRead]);
  return (
    <article className="letter">
      <LetterHead mail={mail} body={body} />
      {folder === 'outbox' && <Outgoing mail={mail} />}
      {offer !== null && <Ashore mail={mail} />}
      {error !== undefined && <p className="standing is-bad">{error}</p>}
      {body !== undefined && <LetterBody mail={body} />}
    </article>
  );
}

/** `onGone` follows their leaving the folder. */
export function Reader({ mails, onGone }: { mails: MailSummary[]; onGone: () => void }): ReactNode {
  const only = mails.length === 1 ? mails[0] : undefined;
  const isHere = only?.offer === null && only.folder !== 'trash';
  return (
    <section className="panel mail-pane" aria-label="Reader">
      <div className="row toolbar">
        <Tool label="Back to the list" className="subtle back" onClick={() => useView.setState({ pickedIds: [] })}>
          <ArrowLeft />
        </Tool>
        {isHere && <Answers id={only.id} />}
        <span className="spacer" />
        {isHere && (
          <a
            className="button subtle"
            href={sourceUrl(only.id)}
            download
            aria-label="Save as .eml"
            title="Save as .eml"
          >
            <FileDown />
          </a>
        )}
        <Filing key={mails.map(({ id }) => id).join()} mails={mails} onGone={onGone} />
      </div>
      {only === undefined ? (
        <p className="empty">{mails.length} mails are picked.</p>
      ) : (
        <Opened key={only.id} mail={only} />
      )}
    </section>
  );
}
