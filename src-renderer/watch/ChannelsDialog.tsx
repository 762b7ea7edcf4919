import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { DEFAULT_WATCH_CHANNELS, FSK_CENTRE_HZ, type WatchChannel } from '../../src-shared/watch.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import { formatDial } from '../controls/format.ts';
import { SwitchField, TextField } from '../settings/fields.tsx';
import { change, saveSettings, showError } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

export function ChannelsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { watchChannels: channels, watchDwellSeconds, dialHz, rigDriver } = useSettings();
  const edit = (index: number, fields: Partial<WatchChannel>): Promise<void> =>
    saveSettings({ watchChannels: channels.with(index, { ...channels[index]!, ...fields }) });
  const add = (more: WatchChannel[]): void => change({ watchChannels: [...channels, ...more] });
  const missing = DEFAULT_WATCH_CHANNELS.filter((usual) => !channels.some((own) => own.dialHz === usual.dialHz));
  const awaySeconds = (channels.filter(({ isScanned }) => isScanned).length - 1) * watchDwellSeconds;
  return (
    <Dialog title="Channels">
      <div className="watch-channels">
        <table className="plain">
          <thead>
            <tr>
              {['Scan', 'Name', 'Dial, kHz', ''].map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {channels.map((channel, index) => (
              <tr key={index}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Scan ${formatDial(channel.dialHz)}`}
                    checked={channel.isScanned}
                    onChange={({ target }) => void edit(index, { isScanned: target.checked }).catch(showError)}
                  />
                </td>
                <td>
                  <DraftInput aria-label="Name" value={channel.name} onCommit={(name) => edit(index, { name })} />
                </td>
                <td>
                  <DraftInput
                    className="mono"
                    aria-label="Channel's dial, kHz"
                    size={9}
                    value={formatDial(channel.dialHz)}
                    onCommit={async (text) => edit(index, { dialHz: Math.round(1000 * parseNumber(text)) })}
                  />
                </td>
                <td>
                  <button
                    type="button"
                    className="subtle"
                    aria-label={`Remove ${formatDial(channel.dialHz)}`}
                    onClick={() => change({ watchChannels: channels.toSpliced(index, 1) })}
                  >
                    <Trash2 />
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="fields">
        <TextField setting="watchDwellSeconds" label="Time on each channel, seconds" />
        <p className="quiet">
          {awaySeconds > 0 && `A scan leaves each channel unheard for ${awaySeconds} s or more, and misses calls. `}
          The dial is {FSK_CENTRE_HZ / 1000} kHz below a listed NAVTEX or DSC frequency.
        </p>
        {rigDriver === 'tbus' && <SwitchField setting="usesScanTable" label="Use the receiver's own scan table" />}
      </div>
      <footer className="row wraps">
        <button type="button" onClick={() => add([{ name: '', dialHz, isScanned: true }])}>
          <Plus /> Add {formatDial(dialHz)} kHz
        </button>
        {missing.length > 0 && (
          <button type="button" onClick={() => add(missing)}>
            Bring back the usual ones
          </button>
        )}
        <span className="spacer" />
        <button type="button" className="primary" data-focus onClick={onClose}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
