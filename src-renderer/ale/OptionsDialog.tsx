import { useId, useState, type ReactNode } from 'react';
import type { AleNet } from '../../src-shared/ale.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { DraftInput } from '../controls/DraftInput.tsx';
import { ChoiceField, SwitchField, TextField } from '../settings/fields.tsx';
import { saveSettings } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

const DWELLS = [
  [500, '2 channels a second'],
  [200, '5 channels a second'],
] as const;

function parseNets(text: string): AleNet[] {
  return text.split(';').flatMap((net) => {
    const [address, ...members] = net.split(/[\s,:]+/).filter(Boolean);
    return address === undefined ? [] : [{ address, members }];
  });
}

function NetsField(): ReactNode {
  const { aleNets } = useSettings();
  const id = useId();
  const [error, setError] = useState<string | null>(null);
  return (
    <div className="field wide">
      <label htmlFor={id}>Nets</label>
      <DraftInput
        id={id}
        className="mono"
        placeholder="FLEET: ANN BOB TOM; PORT: ANN SAM"
        aria-invalid={error !== null}
        value={aleNets.map(({ address, members }) => `${address}: ${members.join(' ')}`).join('; ')}
        onCommit={async (text) => saveSettings({ aleNets: parseNets(text) })}
        onError={setError}
      />
      <small role={error === null ? undefined : 'alert'}>
        {error ?? 'Members answer in this order, which must be the same at every station'}
      </small>
    </div>
  );
}

export function OptionsDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title="ALE options">
      <div className="fields">
        <TextField
          setting="aleTheirChannels"
          label="Channels that the others scan"
          hint="Sets the length of a call; 0 for as many as here"
        />
        <TextField setting="aleSoundMinutes" label="Minutes between sounds" />
        <ChoiceField setting="aleDwellMs" label="Scan rate" choices={DWELLS} />
        <NetsField />
        <SwitchField setting="aleOnlyChannels" label="The channels carry only ALE: listen briefly before sending" />
        <SwitchField setting="aleAtGateway" label="As a mail gateway, scan and answer ALE" />
        <footer className="wide row">
          <span className="spacer" />
          <button type="button" className="primary" onClick={onClose}>
            Done
          </button>
        </footer>
      </div>
    </Dialog>
  );
}
