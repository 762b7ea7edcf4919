import { useEffect, useMemo, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { MailBody } from '../../../src-shared/mail/mailbox.ts';
import { showError } from '../../station/connection.ts';
import { useStation } from '../../station/store.ts';
import { isPicture } from '../labels.tsx';
import { fetchAttachment } from '../session.ts';
import { harmlessDocument } from './harmless-html.ts';

/** The station parses the mail anew for each. */
const MOST_PICTURES = 20;

type MailFile = MailBody['attachments'][number];

export const picturesInside = ({ html, attachments }: MailBody): MailFile[] =>
  attachments
    .filter((file) => isPicture(file) && file.contentId !== undefined && html?.includes(`cid:${file.contentId}`))
    .slice(0, MOST_PICTURES);

async function embed(mailId: number, { id, type, contentId }: MailFile): Promise<[string, string]> {
  const reader = new FileReader();
  reader.readAsDataURL(new Blob([await fetchAttachment(mailId, id)], { type }));
  await new Promise((resolve) => reader.addEventListener('loadend', resolve));
  return [contentId!, typeof reader.result === 'string' ? reader.result : ''];
}

function adopt({ currentTarget }: SyntheticEvent<HTMLIFrameElement>): void {
  const inside = currentTarget.contentDocument;
  if (inside === null) return;
  inside.dir ||= 'auto';
  // Keys do not leave a frame by themselves, and Esc must halt wherever the focus is.
  inside.addEventListener(
    'keydown',
    (event) => event.key === 'Escape' && dispatchEvent(new KeyboardEvent('keydown', event)),
  );
}

export function HtmlBody({ mail }: { mail: MailBody }): ReactNode {
  const isNight = useStation(({ settings }) => settings.isNight);
  const [pictures, setPictures] = useState<Map<string, string>>();
  useEffect(() => {
    Promise.all(picturesInside(mail).map((file) => embed(mail.id, file)))
      .then((embedded) => setPictures(new Map(embedded)))
      .catch(showError);
  }, [mail]);
  const page = useMemo(
    () => pictures && harmlessDocument(mail.html ?? '', pictures, isNight),
    [mail, pictures, isNight],
  );
  // Without allow-scripts, the same origin only lets this page reach in.
  return page && <iframe title="The mail" sandbox="allow-same-origin" srcDoc={page} onLoad={adopt} />;
}
