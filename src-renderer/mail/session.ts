// Who is signed in to the mail in this tab, and the commands that are given in their name.
import { useEffect, useState } from 'react';
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';
import type { ResultOf } from '../../src-shared/api.ts';
import { messageOf } from '../../src-shared/errors.ts';
import type { MailCommand } from '../../src-shared/mail/commands.ts';
import { apiUrl, request, showError } from '../station/connection.ts';
import { usePage } from '../station/store.ts';

/** Outlives a reload, and is not seen by other tabs. */
export function tabStore<State extends object>(name: string, initial: State): UseBoundStore<StoreApi<State>> {
  return create<State>()(persist(() => initial, { name, storage: createJSONStorage(() => sessionStorage) }));
}

export const useSession = tabStore('mail-session', { session: '' });

export const signedQuery = (query: Record<string, string>): Record<string, string> => ({
  ...query,
  ...useSession.getState(),
});

export const attachmentUrl = (mailId: number, attachmentId: number): string =>
  apiUrl('/mail-attachment', signedQuery({ id: String(mailId), attachment: String(attachmentId) }));

export const sourceUrl = (mailId: number): string => apiUrl('/mail.eml', signedQuery({ id: String(mailId) }));

export async function fetchAttachment(mailId: number, attachmentId: number): Promise<Blob> {
  const response = await fetch(attachmentUrl(mailId, attachmentId));
  if (!response.ok) throw new Error('That attachment is no longer there');
  return response.blob();
}

export function ask<C extends MailCommand>(command: C): Promise<ResultOf<C>> {
  return request<C>(command.type === 'mailCoasts' ? command : { ...command, ...useSession.getState() });
}

/** A command whose only answer of interest is a refusal. */
export function tell(command: MailCommand): void {
  ask(command).catch(showError);
}

export interface Answer<Result> {
  result?: Result;
  error?: string;
  /** A newer answer is on its way. */
  isStale: boolean;
}

/** Asked again when the command or `version` changes. The last answer stands meanwhile, and while out of touch. */
export function useMailAt<C extends MailCommand>(command: C | null, version: string | number): Answer<ResultOf<C>> {
  const [answer, setAnswer] = useState<{ result?: ResultOf<C>; error?: string; question?: string }>({});
  const isConnected = usePage((page) => page.isConnected);
  const json = isConnected && command !== null ? JSON.stringify(command) : null;
  const question = `${version} ${json}`;
  useEffect(() => {
    let isWanted = true;
    if (json !== null)
      ask<C>(JSON.parse(json)).then(
        (result) => isWanted && setAnswer({ result, question }),
        (error: unknown) =>
          isWanted && usePage.getState().isConnected && setAnswer({ error: messageOf(error), question }),
      );
    return (): void => void (isWanted = false);
  }, [json, question]);
  return { ...answer, isStale: answer.question !== question };
}

/** Follows every change to the mail, and of the user. */
export function useMail<C extends MailCommand>(command: C): ResultOf<C> | undefined {
  const version = usePage((page) => page.mailVersion);
  return useMailAt(command, `${version} ${useSession().session}`).result;
}
