// The link in hand: to end it, or to give its channel to the Link screen's mode.
import { ArrowLeftRight, PhoneOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatKhz } from '../../src-shared/bands.ts';
import { LINK_MODE_FACTS } from '../../src-shared/link.ts';
import { nameSetting, ownName } from '../../src-shared/settings.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { act, request, saveSettings, showError } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

function HandOver({ address }: { address: string }): ReactNode {
  const settings = useSettings();
  const { source } = useStationState();
  const { identity, title } = LINK_MODE_FACTS[settings.linkMode];
  const [typed, setTyped] = useState<string>();
  const to = typed ?? (source === 'practice' ? identity.practiceCoast : identity.isValid(address) ? address : '');
  const call = (): void =>
    void request({ type: 'aleHandOver', to }).then(() => (globalThis.location.hash = '#link'), showError);
  return (
    <div className="row">
      {ownName(settings, identity) === '' && (
        <DraftInput
          className="mono spacer"
          aria-label={`My ${identity.title}`}
          placeholder={`My ${identity.title}`}
          value=""
          onCommit={async (text) => saveSettings({ [nameSetting(settings, identity)]: text })}
        />
      )}
      <input
        className="mono spacer"
        aria-label={`Their ${identity.title}`}
        placeholder={`Their ${identity.title}`}
        spellCheck={false}
        value={to}
        onChange={({ target }) => setTyped(target.value)}
      />
      <button type="button" title={`Call in ${title} on this channel`} onClick={call}>
        <ArrowLeftRight /> Hand over
      </button>
    </div>
  );
}

export function LinkBar(): ReactNode {
  const { link, phase } = useStationState().ale;
  if (link === null) return null;
  return (
    <div className="link-bar">
      <div className="row">
        <span className="spacer">
          <strong className="mono">{link.name}</strong> on {formatKhz(link.channelHz)}
        </span>
        <button type="button" onClick={() => act({ type: 'aleEnd' })}>
          <PhoneOff /> End link
        </button>
      </div>
      {phase === 'data' ? <a href="#link">The Link screen has the channel</a> : <HandOver address={link.address} />}
    </div>
  );
}
