import './weather.css';
import type { ReactNode } from 'react';
import type { MailSummary } from '../../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../../src-shared/time.ts';
import { Segments } from '../../controls/Segments.tsx';
import { Select } from '../../controls/Select.tsx';
import { isGrib, subjectOf } from '../labels.tsx';
import { PageFrame } from '../pages/PageFrame.tsx';
import { useMail, useMailAt } from '../session.ts';
import { useView, type GribChoice } from '../view.ts';
import { GribChart } from './GribChart.tsx';
import { RequestForm } from './RequestForm.tsx';

const LISTED_FILES = 30;
/** Stands for the newest file, whichever that is. */
const NEWEST = 0;

function useMailsNaming(ending: string): MailSummary[] {
  const page = useMail({ type: 'mailList', folder: 'inbox', text: ending, limit: LISTED_FILES });
  return page?.mails.filter(({ folder, hasAttachments }) => folder === 'inbox' && hasAttachments) ?? [];
}

function Received({ mailId: id, attachmentId: chosenId }: GribChoice): ReactNode {
  const mail = useMailAt({ type: 'mailRead', id }, id);
  const attachmentId = chosenId ?? mail.result?.attachments.find(isGrib)?.id;
  const grib = useMailAt(attachmentId === undefined ? null : { type: 'mailReadGrib', id, attachmentId }, id);
  const error =
    mail.error ?? grib.error ?? (mail.result && attachmentId === undefined ? 'That mail has no GRIB file' : null);
  if (error !== null) return <p className="standing is-bad">{error}</p>;
  return mail.result && grib.result && <GribChart weather={grib.result} isPractice={mail.result.isPractice} />;
}

export function WeatherPage(): ReactNode {
  const grib = useView((view) => view.grib);
  const found = new Map([...useMailsNaming('.grb'), ...useMailsNaming('.grib')].map((mail) => [mail.id, mail]));
  const mails = [...found.values()].toSorted((a, b) => b.id - a.id);
  const mailId = grib?.mailId === NEWEST ? mails[0]?.id : grib?.mailId;
  const action = (
    <>
      {mailId !== undefined && found.has(mailId) && (
        <Select
          aria-label="GRIB file"
          value={mailId}
          choices={mails.map((mail) => [mail.id, `${formatUtc(mail.dateMs)} ${subjectOf(mail).slice(0, 40)}`])}
          onChange={(id) => useView.setState({ grib: { mailId: id } })}
        />
      )}
      <Segments
        label="Weather"
        value={grib === null ? 'ask' : 'received'}
        choices={[
          ['ask', 'Ask'],
          ['received', 'Received'],
        ]}
        onChange={(tab) => useView.setState({ grib: tab === 'ask' ? null : { mailId: NEWEST } })}
      />
    </>
  );
  return (
    <PageFrame title="Weather" action={action}>
      {grib === null && <RequestForm />}
      {grib !== null && mailId === undefined && (
        <p className="empty">No GRIB file has come yet. Press Ask to order one.</p>
      )}
      {mailId !== undefined && (
        <Received key={`${mailId} ${grib?.attachmentId}`} mailId={mailId} attachmentId={grib?.attachmentId} />
      )}
    </PageFrame>
  );
}
