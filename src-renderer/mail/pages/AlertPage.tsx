// The security alert of M.1798 §4.3, sent in two steps.
import { ShieldAlert } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatPosition } from '../../../src-shared/fix.ts';
import { FormDialog } from '../../controls/forms.tsx';
import { openSettings } from '../../settings/pages.ts';
import { request } from '../../station/connection.ts';
import { toast, useSettings, useStation } from '../../station/store.ts';
import { PageFrame } from './PageFrame.tsx';

export const NOT_AN_SSAS =
  'This is not a type-approved Ship Security Alert System (SSAS), and not a distress call. It is a mail, and arrives only if a coast station can be reached.';

function Confirmation({ isTest, onClose }: { isTest: boolean; onClose: () => void }): ReactNode {
  const { alertRecipients } = useSettings();
  const isPractice = useStation(({ state }) => state.mail.isPractice);
  const words = isTest
    ? `A mail marked TEST goes to ${isPractice ? 'the practice coast station only' : alertRecipients}.`
    : `A real alert goes to ${alertRecipients}.${isPractice ? ' It is never practice: it waits in the outbox until a real coast station is reached.' : ''}`;
  const send = (): Promise<void> =>
    request({ type: 'mailAlert', isTest }).then(() =>
      toast('plain', `The ${isTest ? 'test' : 'alert'} is first in the master's outbox`),
    );
  return (
    <FormDialog
      title={isTest ? 'Send a test?' : 'Send the security alert?'}
      verb={isTest ? 'Send the test now' : 'Send the alert now'}
      isGrave
      submit={send}
      onClose={onClose}
    >
      <p className="wide">{words} Whatever has the radio gives way.</p>
    </FormDialog>
  );
}

export function AlertPage(): ReactNode {
  const { alertRecipients, alertText, shipName, shipCall, myCall, mySelcal } = useSettings();
  const { fix, isAlerting } = useStation(({ state }) => state.mail);
  const [asked, setAsked] = useState<'test' | 'alert' | null>(null);
  const isReady = alertRecipients !== '';
  const facts = {
    To: alertRecipients || 'Nobody yet. Prepare it in Settings first.',
    Ship: [shipName, shipCall || myCall, mySelcal].filter(Boolean).join(', ') || 'Not named',
    Position: fix === null ? "No fix now: the last one is given, or else the station's grid" : formatPosition(fix),
    Text: alertText || 'None',
  };
  const prepare = (
    <button type="button" onClick={() => openSettings('Mail')}>
      Prepare it in Settings
    </button>
  );
  return (
    <PageFrame title="Security alert" action={prepare}>
      <p>
        A prepared mail that says who and where the ship is. It goes ahead of all else, and is tried until it is taken.
      </p>
      <p className="standing is-warn">{NOT_AN_SSAS}</p>
      <dl className="facts">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              <bdi>{value}</bdi>
            </dd>
          </div>
        ))}
      </dl>
      {isAlerting && (
        <p className="standing is-bad">
          An alert is waiting to go. To withdraw it, take it back from the master's outbox.
        </p>
      )}
      <div className="row">
        <button type="button" disabled={!isReady} onClick={() => setAsked('test')}>
          Send a test
        </button>
        <button type="button" className="danger" disabled={!isReady} onClick={() => setAsked('alert')}>
          <ShieldAlert /> Send the alert
        </button>
      </div>
      {asked !== null && <Confirmation key={asked} isTest={asked === 'test'} onClose={() => setAsked(null)} />}
    </PageFrame>
  );
}
