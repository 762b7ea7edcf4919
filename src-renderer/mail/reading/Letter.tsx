// A mail's people, words and files.
import { Download, Wind } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Person } from '../../../src-shared/mail/addresses.ts';
import { formatBytes, type MailBody, type MailSummary } from '../../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import { isGrib, isPicture, subjectOf, Tags } from '../labels.tsx';
import { attachmentUrl } from '../session.ts';
import { useView } from '../view.ts';
import { HtmlBody, picturesInside } from './HtmlBody.tsx';

const MOST_SHOWN_PICTURES = 20;

function People({ label, people }: { label: string; people: Person[] }): ReactNode {
  if (people.length === 0) return null;
  return (
    <>
      <dt>{label}</dt>
      <dd>
        {people.map(({ name, address }, index) => (
          <span key={index}>
            {index > 0 && ', '}
            <bdi>{name}</bdi> <bdi className={name === '' ? undefined : 'quiet'}>{address}</bdi>
          </span>
        ))}
      </dd>
    </>
  );
}

export function LetterHead({ mail, body }: { mail: MailSummary; body: MailBody | undefined }): ReactNode {
  return (
    <header className="letter-head">
      <div className="row wraps">
        <h2 dir="auto">{subjectOf(mail)}</h2>
        <Tags mail={mail} />
        <span className="spacer" />
        <span className="quiet">
          {formatUtc(mail.dateMs)} UTC · {formatBytes(mail.sizeBytes)}
        </span>
      </div>
      <dl>
        <People label="From" people={[mail.from]} />
        <People label="Reply to" people={body?.replyTo ?? []} />
        <People label="To" people={mail.to} />
        <People label="Cc" people={body?.cc ?? []} />
      </dl>
    </header>
  );
}

function Files({ mail }: { mail: MailBody }): ReactNode {
  return (
    <ul className="row wraps letter-files" aria-label="Attachments">
      {mail.attachments.map((file) => (
        <li key={file.id} className="row wraps">
          <a className="button" href={attachmentUrl(mail.id, file.id)} download>
            <Download /> <bdi className="clipped">{file.name}</bdi>{' '}
            <span className="quiet">{formatBytes(file.sizeBytes)}</span>
          </a>
          {isGrib(file) && (
            <button
              type="button"
              className="primary"
              onClick={() => useView.setState({ place: 'weather', grib: { mailId: mail.id, attachmentId: file.id } })}
            >
              <Wind /> Show on the map
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

/** Runs of quoted lines are set apart. A table is known by its columns of figures, and needs even spacing. */
function PlainText({ text }: { text: string }): ReactNode {
  const isTable = /(?: {2,}-?[\d.]+){3}/.test(text.slice(0, 5000));
  return (
    <div className={isTable ? 'letter-text mono' : 'letter-text'}>
      {text
        .split(/((?:^>.*\r?\n?)+)/m)
        .map((part, index) =>
          index % 2 === 0 ? (
            <p key={index}>{part}</p>
          ) : (
            <blockquote key={index}>{part.replaceAll(/^> ?/gm, '')}</blockquote>
          ),
        )}
    </div>
  );
}

export function LetterBody({ mail }: { mail: MailBody }): ReactNode {
  const [isPlain, setPlain] = useState(mail.html === null);
  const inside = isPlain ? [] : picturesInside(mail);
  const pictures = mail.attachments.filter((file) => isPicture(file) && !inside.includes(file));
  return (
    <>
      {mail.attachments.length > 0 && <Files mail={mail} />}
      {mail.html !== null && (
        <p className="row letter-note">
          <span className="quiet spacer">Nothing in this mail is run or loaded, and its links do not open.</span>
          <button type="button" className="subtle" onClick={() => setPlain(!isPlain)}>
            {isPlain ? 'Show as HTML' : 'Show as plain text'}
          </button>
        </p>
      )}
      {isPlain ? <PlainText text={mail.text} /> : <HtmlBody mail={mail} />}
      {pictures.slice(0, MOST_SHOWN_PICTURES).map(({ id, name }) => (
        <img key={id} className="letter-picture" src={attachmentUrl(mail.id, id)} alt={name} loading="lazy" />
      ))}
    </>
  );
}
