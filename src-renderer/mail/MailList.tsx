import { Paperclip } from 'lucide-react';
import { useEffect, useRef, type MouseEvent, type ReactNode } from 'react';
import { formatBytes, type Folder, type MailPage, type MailSummary } from '../../src-shared/mail/mailbox.ts';
import { useStation } from '../station/store.ts';
import { shortDate, shortName, subjectOf, Tags } from './labels.tsx';
import { Progress } from './StatusBar.tsx';
import { PLACE_NAMES, useView } from './view.ts';

const WHEN_EMPTY: Record<Folder, string> = {
  inbox: 'No mail yet. Write one, or press Send and fetch to ask the shore.',
  outbox: 'Nothing is waiting to go. What a coast station has taken is under Sent.',
  sent: 'Mail comes here once a coast station has all of it. Press Write to begin one.',
  drafts: 'Press Write. What you type is kept here until you send it.',
  trash: 'Deleted mail waits here, and can be restored.',
};

interface RowProps {
  mail: MailSummary;
  isPicked: boolean;
  /** The arrow keys reach the other rows. */
  isTabStop: boolean;
  showsFolder: boolean;
  onClick: (event: MouseEvent) => void;
}

function Row({ mail, isPicked, isTabStop, showsFolder, onClick }: RowProps): ReactNode {
  const { id, folder, offer, sizeBytes } = mail;
  const progress = useStation(({ state }) => (state.mail.progress?.mailId === id ? state.mail.progress : null));
  const isOwn = folder === 'outbox' || folder === 'sent' || folder === 'drafts';
  const row = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isPicked) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isPicked]);
  return (
    <button
      ref={row}
      type="button"
      className={mail.isRead ? 'mail-row' : 'mail-row is-unread'}
      aria-pressed={isPicked}
      tabIndex={isTabStop ? 0 : -1}
      onClick={onClick}
    >
      <span className="row">
        <span className="clipped spacer who">
          {isOwn && <span className="quiet">To </span>}
          <bdi>{isOwn ? mail.to.map(shortName).join(', ') || 'nobody yet' : shortName(mail.from)}</bdi>
        </span>
        {mail.hasAttachments && <Paperclip aria-label="Has attachments" />}
        <small className="quiet">{shortDate(mail.dateMs)}</small>
      </span>
      <span className="row">
        <bdi className="clipped spacer subject">{subjectOf(mail)}</bdi>
        {showsFolder && <span className="tag">{PLACE_NAMES[folder]}</span>}
        <Tags mail={mail} />
      </span>
      {progress === null ? (
        <small className="clipped quiet" dir="auto">
          {offer === null ? mail.preview : formatBytes(sizeBytes)}
        </small>
      ) : (
        <Progress progress={progress} />
      )}
    </button>
  );
}

interface Props {
  folder: Folder;
  page: MailPage | undefined;
  pickedIds: number[];
  onPick: (mails: MailSummary[]) => void;
  onMore: () => void;
}

export function MailList({ folder, page, pickedIds, onPick, onMore }: Props): ReactNode {
  const search = useView((view) => view.search);
  const isSearching = search.trim() !== '';
  const mails = page?.mails ?? [];
  const tabStop = mails.find(({ id }) => pickedIds.includes(id)) ?? mails[0];

  function pick(mail: MailSummary, { shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    const [from, to] = [mails.findIndex(({ id }) => id === pickedIds[0]), mails.indexOf(mail)];
    if (shiftKey && from >= 0) onPick(from < to ? mails.slice(from, to + 1) : mails.slice(to, from + 1).toReversed());
    else if (ctrlKey || metaKey) onPick(mails.filter(({ id }) => pickedIds.includes(id) !== (id === mail.id)));
    else onPick([mail]);
  }

  return (
    <section className="panel mail-list" aria-label="Mail">
      <div className="row toolbar">
        <input
          type="search"
          className="spacer"
          dir="auto"
          maxLength={200}
          aria-label="Search"
          aria-keyshortcuts="/"
          placeholder="Search all folders"
          value={search}
          onChange={({ target }) => useView.setState({ search: target.value })}
        />
        {isSearching && <span className="quiet inline">{page?.total} found</span>}
      </div>
      <div className="mail-rows">
        {mails.map((mail) => (
          <Row
            key={mail.id}
            mail={mail}
            isPicked={pickedIds.includes(mail.id)}
            isTabStop={mail === tabStop}
            showsFolder={isSearching}
            onClick={(event) => pick(mail, event)}
          />
        ))}
        {page?.total === 0 && (
          <p className="empty">{isSearching ? 'No mail has all of those words. Try fewer.' : WHEN_EMPTY[folder]}</p>
        )}
        {page !== undefined && page.total > mails.length && (
          <button type="button" className="subtle more" onClick={onMore}>
            Show older mail ({page.total - mails.length})
          </button>
        )}
      </div>
    </section>
  );
}
