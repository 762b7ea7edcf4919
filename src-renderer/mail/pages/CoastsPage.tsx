import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { LINK_MODE_FACTS } from '../../../src-shared/link.ts';
import type { ListedCoast } from '../../../src-shared/mail/coasts.ts';
import { MASTER_ID, type Account } from '../../../src-shared/mail/mailbox.ts';
import { formatDial } from '../../controls/format.ts';
import { FormDialog } from '../../controls/forms.tsx';
import { usePage, useStation } from '../../station/store.ts';
import { ask, useMailAt } from '../session.ts';
import { CoastDialog, PROTOCOL_NAMES } from './CoastDialog.tsx';
import { EditAndRemove, PageFrame } from './PageFrame.tsx';

function ChannelTable({ coast: { channels, chances } }: { coast: ListedCoast }): ReactNode {
  return (
    <table className="plain channels">
      <thead>
        <tr>
          {['Receive, kHz', 'Transmit, kHz', 'Mode', 'Chance now'].map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {channels.map(({ mode, dialHz, txDialHz }, index) => {
          const percent = Math.round(100 * (chances[index] ?? 0));
          return (
            <tr key={index}>
              <td className="mono">{formatDial(dialHz)}</td>
              <td className={txDialHz === null ? 'quiet' : 'mono'}>
                {txDialHz === null ? 'simplex' : formatDial(txDialHz)}
              </td>
              <td>{LINK_MODE_FACTS[mode].title}</td>
              <td>
                <div className="row">
                  <div className="meter">
                    <div style={{ width: `${percent}%` }} />
                  </div>
                  {percent} %
                </div>
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function CoastsPage({ me }: { me: Account }): ReactNode {
  const version = usePage((page) => page.mailVersion);
  // The chances change with the hour, and with each call.
  const moment = useStation(({ pulse, state }) => `${Math.floor(pulse.utcMs / 60_000)} ${state.mail.phase}`);
  const coasts = useMailAt({ type: 'mailCoasts' }, `${version} ${moment}`).result;
  const [edited, setEdited] = useState<{ old?: ListedCoast } | null>(null);
  const [removed, setRemoved] = useState<string | null>(null);
  const isMaster = me.id === MASTER_ID;
  const add = isMaster ? (
    <button type="button" onClick={() => setEdited({})}>
      <Plus /> Add a coast station
    </button>
  ) : (
    <span className="quiet">Only the master changes these</span>
  );
  return (
    <PageFrame title="Coast stations" action={add}>
      {coasts?.length === 0 ? (
        <p className="empty">
          Add the station that carries your mail, with the key or password that its operator gave you. The practice band
          has a coast station of its own.
        </p>
      ) : (
        <p className="quiet">
          The best free channel is tried first. Its chance comes from beacons, past calls and the time of day.
        </p>
      )}
      {coasts?.map((coast) => (
        <section key={coast.call} className="panel coast" aria-label={coast.call}>
          <header className="row wraps">
            <strong className="mono">{coast.call}</strong> <bdi>{coast.name}</bdi>
            <span className="tag">{PROTOCOL_NAMES[coast.protocol]}</span>
            {coast.protocol === 'winlink' && !coast.hasSecret && <span className="tag is-warn">No password</span>}
            <span className="quiet spacer">
              {[coast.selcal && `SELCAL ${coast.selcal}`, coast.address].filter(Boolean).join(' · ')}
            </span>
            {isMaster && (
              <EditAndRemove
                name={coast.call}
                onEdit={() => setEdited({ old: coast })}
                onRemove={() => setRemoved(coast.call)}
              />
            )}
          </header>
          {coast.channels.length > 0 && <ChannelTable coast={coast} />}
        </section>
      ))}
      {edited && (
        <CoastDialog
          key={edited.old?.call}
          old={edited.old}
          takenCalls={coasts?.map(({ call }) => call) ?? []}
          onClose={() => setEdited(null)}
        />
      )}
      {removed !== null && (
        <FormDialog
          title={`Remove ${removed}?`}
          verb="Remove"
          isGrave
          submit={() => ask({ type: 'mailDeleteCoast', call: removed })}
          onClose={() => setRemoved(null)}
        >
          <p className="wide">Its channels go too, and its key or password.</p>
        </FormDialog>
      )}
    </PageFrame>
  );
}
