// Mode, channel and station, and the buttons that begin and end a link.
import { Ear, Eye, OctagonX, Phone, PhoneOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { LINK_MODE_FACTS, LINK_MODES, OFDM_EXTENSIONS } from '../../src-shared/link.ts';
import { nameSetting, ownName } from '../../src-shared/settings.ts';
import { DialInputs } from '../controls/DialInputs.tsx';
import { DraftInput } from '../controls/DraftInput.tsx';
import { Select } from '../controls/Select.tsx';
import { act, change, saveSettings } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

const MODES = LINK_MODES.map((mode) => [mode, LINK_MODE_FACTS[mode].title] as const);
const EXTENSIONS = OFDM_EXTENSIONS.map((extension) => [extension, `Echoes to ${0.375 * extension} ms`] as const);
const PATHS = [
  ['short', 'Short path'],
  ['long', 'Long path'],
] as const;

export function CallBar({ typed, onType }: { typed: string | null; onType: (text: string) => void }): ReactNode {
  const settings = useSettings();
  const { link, source } = useStationState();
  const { identity, canMonitor } = LINK_MODE_FACTS[settings.linkMode];
  const isEngaged = !['off', 'listening', 'monitoring'].includes(link.phase);
  const to = typed ?? (source === 'practice' ? identity.practiceCoast : '');
  const call = (isForced: boolean): void => act({ type: 'linkCall', to, isForced });
  return (
    <section className="radio-bar" aria-label="Call">
      {/* A change to any of these would end the link. */}
      <fieldset disabled={isEngaged}>
        <Select
          aria-label="Mode"
          value={settings.linkMode}
          choices={MODES}
          onChange={(linkMode) => change({ linkMode })}
        />
        {settings.linkMode.startsWith('ofdm') && (
          <Select
            aria-label="Cyclic extension"
            title="The cyclic extension, P = 4, 8 or 16. A longer one is slower, and copes with longer echoes."
            value={settings.ofdmExtension}
            choices={EXTENSIONS}
            onChange={(ofdmExtension) => change({ ofdmExtension })}
          />
        )}
        {settings.linkMode.startsWith('pactor') && (
          <Select
            aria-label="Path"
            title="The long path's cycle is slower, and leaves more time for the distance and for the sound card."
            value={settings.pactorLongPath ? 'long' : 'short'}
            choices={PATHS}
            onChange={(path) => change({ pactorLongPath: path === 'long' })}
          />
        )}
        <DialInputs offersDuplex />
        <span className="inline">
          <span className="quiet">From</span>
          <DraftInput
            className="mono station"
            aria-label={`My ${identity.title}`}
            placeholder={`My ${identity.title}`}
            value={ownName(settings, identity)}
            onCommit={async (text) => saveSettings({ [nameSetting(settings, identity)]: text })}
          />
          <span className="quiet">to</span>
          <input
            className="mono station"
            aria-label="Station to call"
            placeholder={identity.title}
            spellCheck={false}
            value={isEngaged ? link.peer : to}
            onChange={({ target }) => onType(target.value)}
            onKeyDown={({ key }) => key === 'Enter' && call(false)}
          />
        </span>
      </fieldset>
      {isEngaged ? (
        <>
          <button
            type="button"
            disabled={link.phase === 'closing'}
            title="Once all that is waiting has been sent"
            onClick={() => act({ type: 'linkEnd' })}
          >
            <PhoneOff /> Disconnect
          </button>
          <button
            type="button"
            className="halt"
            title="Unkey now, without telling the other station"
            onClick={() => act({ type: 'halt' })}
          >
            <OctagonX /> Stop
          </button>
        </>
      ) : (
        <button type="button" className="primary" onClick={() => call(false)}>
          <Phone /> Call
        </button>
      )}
      {!isEngaged && link.failure?.wasBusy === true && (
        <button type="button" onClick={() => call(true)}>
          Call anyway
        </button>
      )}
      <button
        type="button"
        aria-pressed={link.isAnswering}
        title="Answer calls to this station"
        onClick={() => act({ type: 'linkListen', isOn: !link.isAnswering })}
      >
        <Ear /> Listen
      </button>
      {canMonitor && !isEngaged && (
        <button
          type="button"
          aria-pressed={link.phase === 'monitoring'}
          title="Read other stations' links, and transmit nothing"
          onClick={() => act({ type: 'linkMonitor', isOn: link.phase !== 'monitoring' })}
        >
          <Eye /> Monitor
        </button>
      )}
    </section>
  );
}
