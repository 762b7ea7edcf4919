// What is happening to a mail that is not at rest: one in the outbox, or one that waits ashore.
import { Download, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import { airSeconds, isMailMode } from '../../../src-shared/mail/coasts.ts';
import { formatBytes, type MailSummary } from '../../../src-shared/mail/mailbox.ts';
import { formatDuration } from '../../controls/format.ts';
import { FormDialog } from '../../controls/forms.tsx';
import { showError } from '../../station/connection.ts';
import { useSettings, useStation } from '../../station/store.ts';
import { ask, tell } from '../session.ts';
import { goTo } from '../view.ts';
import { openDraft } from '../writing/draft.ts';

export function useAirTime(bytes: number): string {
  const { linkMode } = useSettings();
  return `about ${formatDuration(airSeconds(bytes, isMailMode(linkMode) ? linkMode : 'ofdm'))} on air`;
}

export function Ashore({ mail: { id, offer, sizeBytes } }: { mail: MailSummary }): ReactNode {
  const cost = `${formatBytes(sizeBytes)}, ${useAirTime(sizeBytes)}`;
  const answer = (isWanted: boolean): void => tell({ type: 'mailFetch', id, isWanted });
  if (offer === 'gone')
    return <p className="standing">The coast station no longer has this mail. Ask its sender to send it again.</p>;
  return (
    <div className="row wraps standing">
      <p className="spacer">
        {offer === 'offered' && `This mail is large, and waits ashore: ${cost}.`}
        {offer === 'wanted' && `It comes with the next link: ${cost}.`}
        {offer === 'declined' && `The coast station will be told to drop it at the next link: ${cost}.`}
      </p>
      <button type="button" className="primary" disabled={offer === 'wanted'} onClick={() => answer(true)}>
        <Download /> Fetch
      </button>
      <button type="button" disabled={offer === 'declined'} onClick={() => answer(false)}>
        Decline
      </button>
    </div>
  );
}

export function Outgoing({ mail: { id, problem } }: { mail: MailSummary }): ReactNode {
  const isGoing = useStation(({ state }) => state.mail.progress?.mailId === id);
  const [doubt, setDoubt] = useState<string | null>(null);
  async function recall(isForced: boolean): Promise<void> {
    const draft = await ask({ type: 'mailRecall', id, isForced });
    goTo('drafts');
    openDraft(draft.id);
  }
  const onRefusal = (error: unknown): void =>
    messageOf(error).includes('may have') ? setDoubt(messageOf(error)) : showError(error);
  return (
    <div className={problem === null ? 'row wraps standing' : 'row wraps standing is-bad'}>
      <p className="spacer">
        {problem ?? (isGoing ? 'It is on its way now.' : 'It stays here until a coast station has all of it.')}
      </p>
      <button type="button" onClick={() => void recall(false).catch(onRefusal)}>
        <Undo2 /> Take back
      </button>
      {doubt !== null && (
        <FormDialog
          title="Take it back all the same?"
          verb="Take it back"
          isGrave
          submit={() => recall(true)}
          onClose={() => setDoubt(null)}
        >
          <p className="wide">{doubt}. It may be delivered even so, and twice if you send it again.</p>
        </FormDialog>
      )}
    </div>
  );
}
