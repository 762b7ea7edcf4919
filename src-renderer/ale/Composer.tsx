import { Phone, PhoneOff, Send } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import { ALL_CALL, ANY_CALL, MOST_ADDRESS_CHARACTERS, MOST_AMD_CHARACTERS } from '../../src-shared/ale.ts';
import { formatKhz } from '../../src-shared/bands.ts';
import { useSubmit } from '../controls/forms.tsx';
import { Select } from '../controls/Select.tsx';
import { act, request } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

/** Without a channel, all are tried, the best first. */
export interface Target {
  to: string;
  channelHz?: number;
}

export interface Addressing {
  target: Target;
  onTarget: (target: Target) => void;
}

function Address({ target, onTarget }: Addressing): ReactNode {
  const { aleNets } = useSettings();
  const { channels } = useStationState().ale;
  const listId = useId();
  return (
    <>
      <input
        className="mono spacer"
        aria-label="To"
        placeholder="Station or net"
        list={listId}
        maxLength={MOST_ADDRESS_CHARACTERS}
        spellCheck={false}
        value={target.to}
        onChange={(event) => onTarget({ ...target, to: event.target.value.toUpperCase() })}
      />
      <datalist id={listId}>
        {aleNets.map(({ address, members }) => (
          <option key={address} value={address}>
            Net of {members.join(', ')}
          </option>
        ))}
        <option value={ALL_CALL}>AllCall: nobody answers</option>
        <option value={ANY_CALL}>AnyCall: whoever hears it answers</option>
      </datalist>
      <Select
        aria-label="Channel"
        value={target.channelHz}
        choices={[[undefined, 'Best channel'], ...channels.map(({ hz }) => [hz, formatKhz(hz)] as const)]}
        onChange={(channelHz) => onTarget({ ...target, channelHz })}
      />
    </>
  );
}

export function Composer({ target, onTarget, isWaiting }: Addressing & { isWaiting: boolean }): ReactNode {
  const { link, phase, channels } = useStationState().ale;
  const [text, setText] = useState('');
  const [isOneWay, setOneWay] = useState(false);
  const channelHz = channels.find(({ hz }) => hz === target.channelHz)?.hz;
  const amd = text.trim() === '' ? undefined : text;
  const { onSubmit, refusal } = useSubmit(async () => {
    await request({ type: 'aleCall', amd, ...(link ? { to: link.address } : { to: target.to, channelHz, isOneWay }) });
    setText((typed) => (typed === text ? '' : typed));
  });
  if (phase === 'data') return null;
  return (
    <form className="composer" onSubmit={onSubmit}>
      {link === null && (
        <div className="row">
          <Address target={{ ...target, channelHz }} onTarget={onTarget} />
          <label className="inline" title="Ask for no answer, and make no link">
            <input type="checkbox" checked={isOneWay} onChange={(event) => setOneWay(event.target.checked)} />
            One way
          </label>
        </div>
      )}
      <div className="row">
        <input
          className="spacer"
          aria-label="Message"
          placeholder={link ? `Up to ${MOST_AMD_CHARACTERS} characters` : 'A message, if you like'}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        {link === null && isWaiting && (
          <button type="button" onClick={() => act({ type: 'aleEnd' })}>
            <PhoneOff /> Give up
          </button>
        )}
        <button type="submit" className="primary" disabled={link ? amd === undefined : target.to.trim() === ''}>
          {link ? <Send /> : <Phone />} {link ? 'Send' : 'Call'}
        </button>
      </div>
      {refusal}
    </form>
  );
}
