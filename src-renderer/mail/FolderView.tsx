// A folder's list, and beside it the mail that is being read or written.
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { Folder, MailSummary } from '../../src-shared/mail/mailbox.ts';
import { isTyping, KEYS } from './keys.ts';
import { MailList } from './MailList.tsx';
import { Reader } from './reading/Reader.tsx';
import { useMail } from './session.ts';
import { useView } from './view.ts';
import { Composer } from './writing/Composer.tsx';
import { leaveDraft, openDraft, useDraft } from './writing/draft.ts';

const PAGE_LENGTH = 100;
const LONGEST_LIST = 10_000;

function pick(mails: MailSummary[]): void {
  const draft = mails.length === 1 ? mails.find(({ folder }) => folder === 'drafts') : undefined;
  leaveDraft(() => useView.setState({ pickedIds: draft === undefined ? mails.map(({ id }) => id) : [] }));
  if (draft !== undefined) openDraft(draft.id);
}

function NothingPicked(): ReactNode {
  return (
    <section className="panel mail-pane is-idle">
      <p className="quiet">Pick a mail to read it, or press Write.</p>
      <dl>
        {KEYS.map(([key, does]) => (
          <div key={key}>
            <dt>
              <kbd>{key}</kbd>
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function FolderView({ folder }: { folder: Folder }): ReactNode {
  const { search, pickedIds } = useView();
  const { draft } = useDraft();
  const [limit, setLimit] = useState(PAGE_LENGTH);
  const page = useMail({ type: 'mailList', folder, text: search, limit });
  const mails = page?.mails ?? [];
  const picked = mails.filter(({ id }) => pickedIds.includes(id));
  const markedIds = mails.some(({ id }) => id === draft?.id) ? [draft!.id!] : pickedIds;
  const position = mails.findIndex(({ id }) => id === markedIds.at(-1));

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step === undefined || isTyping(event) || document.activeElement?.closest('.mail-pane')) return;
    event.preventDefault();
    const next = mails[position < 0 ? 0 : position + step];
    if (next === undefined) return;
    document.querySelectorAll<HTMLElement>('.mail-row')[mails.indexOf(next)]?.focus();
    pick([next]);
  });
  useEffect(() => {
    addEventListener('keydown', onKey);
    return (): void => removeEventListener('keydown', onKey);
  }, []);

  function pickNeighbour(): void {
    const others = [...mails.slice(position), ...mails.slice(0, position).toReversed()];
    pick(others.filter(({ id }) => !pickedIds.includes(id)).slice(0, 1));
  }

  return (
    <div className="folder-view">
      <MailList
        folder={folder}
        page={page}
        pickedIds={markedIds}
        onPick={pick}
        onMore={() => setLimit(Math.min(LONGEST_LIST, 2 * limit))}
      />
      {draft !== null && <Composer key={draft.key} draft={draft} />}
      {draft === null && (picked.length > 0 ? <Reader mails={picked} onGone={pickNeighbour} /> : <NothingPicked />)}
    </div>
  );
}
