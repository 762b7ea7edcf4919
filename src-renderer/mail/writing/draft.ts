// The draft that is open. It is kept in the tab at each keystroke, and at the station a moment later.
import { messageOf } from '../../../src-shared/errors.ts';
import { EMPTY_DRAFT, type Draft, type DraftFields } from '../../../src-shared/mail/mailbox.ts';
import { post, showError } from '../../station/connection.ts';
import { toast } from '../../station/store.ts';
import { ask, signedQuery, tabStore } from '../session.ts';
import { goTo, isFolder, useView } from '../view.ts';

export interface OpenDraft extends Omit<Draft, 'id'> {
  /** Null until there is something to keep. */
  id: number | null;
  /** Tells one opening from the next. */
  key: number;
  /** Just begun, and so not worth keeping. */
  isUntouched: boolean;
  isSaved: boolean;
  /** Why it is not saved. */
  problem: string | null;
}

export type Answering = 'reply' | 'reply-all' | 'forward';

const SAVE_AFTER_MS = 400;

export const useDraft = tabStore<{ draft: OpenDraft | null }>('mail-draft', { draft: null });

const current = (): OpenDraft | null => useDraft.getState().draft;
const update = (change: Partial<OpenDraft>): void =>
  useDraft.setState(({ draft }) => ({ draft: draft && { ...draft, ...change } }));

let timer: ReturnType<typeof setTimeout> | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** One at a time, so that a draft is never sent or closed between an edit and its saving. */
function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

/** A draft that another tab has sent or deleted goes on as a new one. */
async function storedId(): Promise<number> {
  const { id } = current()!;
  const kept = id === null ? null : await ask({ type: 'mailReadDraft', id }).catch(() => null);
  const stored = kept ?? (await ask({ type: 'mailNewDraft' }));
  update({ id: stored.id, attachments: stored.attachments, ...(kept === null && { isSaved: false }) });
  return stored.id;
}

async function store(): Promise<void> {
  try {
    while (current()?.isSaved === false) {
      const id = await storedId();
      const { fields } = current()!;
      await ask({ type: 'mailSaveDraft', id, fields });
      update({ isSaved: current()?.fields === fields, problem: null });
    }
  } catch (error) {
    update({ problem: messageOf(error) });
    throw new Error(`The draft is not saved: ${messageOf(error)}`, { cause: error });
  }
}

/** The composer shows a failure. */
export const saveDraft = (): void => void inTurn(store).catch(() => {});

const isEmpty = ({ fields: { to, cc, bcc, subject, text }, attachments }: OpenDraft): boolean =>
  attachments.length === 0 && `${to}${cc}${bcc}${subject}${text}`.trim() === '';

async function close(isDiscarded = false): Promise<void> {
  await store();
  const draft = current();
  useDraft.setState({ draft: null });
  if (draft === null || draft.id === null) return;
  const remove = (): Promise<void> => ask({ type: 'mailDelete', ids: [draft.id!] });
  // The first deletion moves it to the trash, and the second is for good.
  if (draft.isUntouched || isEmpty(draft)) await remove().then(remove, () => {});
  else if (isDiscarded) await remove().then(() => toast('plain', 'The draft is in the trash'));
}

/** Runs `next` once the draft is safe. One that cannot be saved stays open. */
export function leaveDraft(next: () => unknown = () => {}): void {
  inTurn(() => close().then(next)).catch(showError);
}

export const discardDraft = (): void => void inTurn(() => close(true)).catch(showError);

type Beginning = Pick<OpenDraft, 'id' | 'fields' | 'attachments'>;

const blank = (to: string): Beginning => ({ id: null, fields: { ...EMPTY_DRAFT, to }, attachments: [] });

function show(draft: Beginning, isUntouched: boolean): void {
  if (!isFolder(useView.getState().place)) goTo('inbox');
  useDraft.setState({ draft: { ...draft, key: Date.now(), isUntouched, isSaved: true, problem: null } });
}

export function writeNew(to = ''): void {
  leaveDraft(() => show(blank(to), true));
}

export function writeAnswer(id: number, how: Answering): void {
  leaveDraft(async () => show(await ask({ type: 'mailNewDraft', answering: { id, how } }), true));
}

export function openDraft(id: number): void {
  leaveDraft(async () => show(await ask({ type: 'mailReadDraft', id }), false));
}

export function editDraft(change: Partial<DraftFields>): void {
  update({ fields: { ...current()!.fields, ...change }, isUntouched: false, isSaved: false });
  clearTimeout(timer);
  timer = setTimeout(saveDraft, SAVE_AFTER_MS);
}

function changeFiles(change: (id: number) => Promise<unknown>): void {
  inTurn(async () => {
    if (current() === null) return;
    await change(await storedId());
    update({ isUntouched: false });
    await storedId();
    await store();
  }).catch(showError);
}

/** `replacedId` goes only once the new file is safely there. */
export function attach(file: File, replacedId?: number): void {
  changeFiles(async (id) => {
    await post('/mail-attachment', file, signedQuery({ id: String(id), type: file.type }));
    if (replacedId !== undefined) await ask({ type: 'mailDetach', id, attachmentId: replacedId });
  });
}

/** To the open draft, or to a new one. */
export function attachDropped(file: File): void {
  void inTurn(async () => current() === null && show(blank(''), true));
  attach(file);
}

export const detach = (attachmentId: number): void =>
  changeFiles((id) => ask({ type: 'mailDetach', id, attachmentId }));

export function sendDraft(): Promise<void> {
  return inTurn(async () => {
    if (current() === null) return;
    const id = current()!.id ?? (await storedId());
    await store();
    await ask({ type: 'mailSend', id: current()!.id ?? id });
    useDraft.setState({ draft: null });
  });
}

// There is no time for an answer, but the socket still sends what it is given.
addEventListener('pagehide', () => {
  const { id = null, isSaved, fields = EMPTY_DRAFT } = current() ?? {};
  if (id !== null && !isSaved) ask({ type: 'mailSaveDraft', id, fields }).catch(() => {});
});
