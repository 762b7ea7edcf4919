// Adds a coast station to the directory, or edits one.
import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { LINK_MODE_FACTS } from '../../../src-shared/link.ts';
import {
  coastSchema,
  MAIL_MODES,
  PROTOCOLS,
  type Coast,
  type ListedCoast,
  type MailMode,
  type Protocol,
} from '../../../src-shared/mail/coasts.ts';
import { parseNumber } from '../../controls/DraftInput.tsx';
import { formatDial } from '../../controls/format.ts';
import { Box, FormDialog } from '../../controls/forms.tsx';
import { Select } from '../../controls/Select.tsx';
import { ask } from '../session.ts';

export const PROTOCOL_NAMES: Record<Protocol, string> = {
  sparks: 'Sparks gateway',
  winlink: 'Winlink gateway',
  'winlink-peer': 'Winlink peer',
};

const MODES = MAIL_MODES.map((mode) => [mode, LINK_MODE_FACTS[mode].title] as const);
const BLANK: Coast = { call: '', name: '', selcal: '', protocol: 'sparks', address: '', channels: [] };

interface TypedChannel {
  mode: MailMode;
  dialKhz: string;
  txDialKhz: string;
}

const hzOf = (khz: string): number | null => (khz.trim() === '' ? null : Math.round(1000 * parseNumber(khz)));

function Channels({
  channels,
  onChange,
}: {
  channels: TypedChannel[];
  onChange: (channels: TypedChannel[]) => void;
}): ReactNode {
  const edit = (index: number, change: Partial<TypedChannel>): void =>
    onChange(channels.with(index, { ...channels[index]!, ...change }));
  return (
    <div className="wide field">
      <span>Channels</span>
      {channels.map(({ mode, dialKhz, txDialKhz }, index) => (
        <div key={index} className="row">
          <Select aria-label="Mode" value={mode} choices={MODES} onChange={(value) => edit(index, { mode: value })} />
          <input
            className="mono spacer"
            aria-label="Dial, kHz"
            placeholder="Dial, kHz"
            inputMode="decimal"
            value={dialKhz}
            onChange={({ target }) => edit(index, { dialKhz: target.value })}
          />
          <input
            className="mono spacer"
            aria-label="Transmitter's dial, kHz"
            placeholder="Tx simplex"
            inputMode="decimal"
            value={txDialKhz}
            onChange={({ target }) => edit(index, { txDialKhz: target.value })}
          />
          <button
            type="button"
            className="subtle"
            aria-label="Remove the channel"
            onClick={() => onChange(channels.toSpliced(index, 1))}
          >
            <Trash2 />
          </button>
        </div>
      ))}
      <div className="row">
        <button
          type="button"
          onClick={() => onChange([...channels, { mode: channels.at(-1)?.mode ?? 'ofdm', dialKhz: '', txDialKhz: '' }])}
        >
          <Plus /> Add a channel
        </button>
        <small>The ship's dials. Give a transmitter's dial only for a duplex channel.</small>
      </div>
    </div>
  );
}

interface Props {
  old: ListedCoast | undefined;
  takenCalls: string[];
  onClose: () => void;
}

export function CoastDialog({ old, takenCalls, onClose }: Props): ReactNode {
  const [{ call, name, selcal, aleAddress = '', protocol, address }, setCoast] = useState<Coast>(old ?? BLANK);
  const [secret, setSecret] = useState('');
  const [channels, setChannels] = useState<TypedChannel[]>(() =>
    (old ?? BLANK).channels.map(({ mode, dialHz, txDialHz }) => ({
      mode,
      dialKhz: formatDial(dialHz),
      txDialKhz: txDialHz === null ? '' : formatDial(txDialHz),
    })),
  );
  const edit = (change: Partial<Coast>): void => setCoast((coast) => ({ ...coast, ...change }));
  const keepsSecret = old?.hasSecret === true && old.protocol === protocol;

  async function save(): Promise<void> {
    const dials = channels.map(({ mode, dialKhz, txDialKhz }) => ({
      mode,
      dialHz: hzOf(dialKhz) ?? 0,
      txDialHz: hzOf(txDialKhz),
    }));
    const { data: coast, error } = coastSchema.safeParse({
      call,
      name,
      selcal,
      aleAddress,
      protocol,
      address,
      channels: dials,
    });
    if (coast === undefined) throw new Error(error.issues[0]?.message);
    if (old === undefined && takenCalls.includes(coast.call))
      throw new Error(`${coast.call} is in the directory already`);
    await ask({ type: 'mailSaveCoast', coast, secret: (protocol === 'sparks' ? secret.trim() : secret) || undefined });
  }

  return (
    <FormDialog title={old ? `Edit ${old.call}` : 'Add a coast station'} isWide submit={save} onClose={onClose}>
      <Box
        label="Call sign"
        className="mono"
        readOnly={old !== undefined}
        value={call}
        onChange={(text) => edit({ call: text })}
      />
      <Box label="Name" dir="auto" maxLength={60} value={name} onChange={(text) => edit({ name: text })} />
      <label className="field">
        <span>Protocol</span>
        <Select
          value={protocol}
          choices={PROTOCOLS.map((each) => [each, PROTOCOL_NAMES[each]])}
          onChange={(value) => edit({ protocol: value })}
        />
      </label>
      <Box
        label={protocol === 'sparks' ? "The ship's key" : 'Winlink password'}
        hint={
          protocol === 'sparks' ? "64 hex digits, from the gateway's operator; never shown again" : 'Never shown again'
        }
        type="password"
        autoComplete="new-password"
        placeholder={keepsSecret ? 'Kept as it is' : ''}
        value={secret}
        onChange={setSecret}
      />
      <Box
        label="SELCAL"
        className="mono"
        hint="Nine digits; for OFDM channels"
        value={selcal}
        onChange={(text) => edit({ selcal: text })}
      />
      <Box
        label="Internet address"
        className="mono"
        placeholder="host:port"
        hint="Used in place of the radio when it can be reached"
        value={address}
        onChange={(text) => edit({ address: text })}
      />
      <Box
        label="ALE address"
        className="mono"
        hint="If it scans its simplex channels: an ALE call then finds the one that works"
        value={aleAddress}
        onChange={(text) => edit({ aleAddress: text })}
      />
      <Channels channels={channels} onChange={setChannels} />
    </FormDialog>
  );
}
