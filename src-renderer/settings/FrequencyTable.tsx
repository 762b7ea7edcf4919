import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { bandNameAt } from '../../src-shared/bands.ts';
import { DEFAULT_FREQUENCIES, type Frequency } from '../../src-shared/frequencies.ts';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import { formatDial } from '../controls/format.ts';
import { Select } from '../controls/Select.tsx';
import { change, saveSettings, showError } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

export const REGIONS = [
  [0, 'All'],
  [1, 'Region 1'],
  [2, 'Region 2'],
  [3, 'Region 3'],
] as const;

export function FrequencyTable(): ReactNode {
  const { frequencies, mode, dialHz } = useSettings();
  const edit = (index: number, fields: Partial<Frequency>): Promise<void> =>
    saveSettings({ frequencies: frequencies.with(index, { ...frequencies[index]!, ...fields }) });
  const sorted = [...frequencies.entries()].toSorted(([, a], [, b]) => a.dialHz - b.dialHz);
  return (
    <>
      <div className="wide row">
        <button
          type="button"
          onClick={() => change({ frequencies: [...frequencies, { mode, dialHz, region: 0, note: '' }] })}
        >
          <Plus /> Add {formatDial(dialHz)} kHz
        </button>
        <span className="spacer" />
        <button
          type="button"
          onClick={() =>
            change({
              frequencies: [
                ...DEFAULT_FREQUENCIES.filter(
                  (usual) => !frequencies.some((own) => own.mode === usual.mode && own.dialHz === usual.dialHz),
                ),
                ...frequencies,
              ],
            })
          }
        >
          Bring back the usual ones
        </button>
      </div>
      <table className="wide plain frequencies">
        <thead>
          <tr>
            {['Band', 'Dial, kHz', 'Mode', 'Region', 'Note', ''].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.map(([index, entry]) => (
            <tr key={index}>
              <td>{bandNameAt(entry.dialHz)}</td>
              <td>
                <DraftInput
                  className="mono"
                  aria-label="Dial, kHz"
                  size={10}
                  value={formatDial(entry.dialHz)}
                  onCommit={async (text) => edit(index, { dialHz: Math.round(1000 * parseNumber(text)) })}
                />
              </td>
              <td>
                <Select
                  aria-label="Mode"
                  value={entry.mode}
                  choices={[
                    ['ft8', 'FT8'],
                    ['ft4', 'FT4'],
                  ]}
                  onChange={(value) => void edit(index, { mode: value }).catch(showError)}
                />
              </td>
              <td>
                <Select
                  aria-label="Region"
                  value={entry.region}
                  choices={REGIONS}
                  onChange={(region) => void edit(index, { region }).catch(showError)}
                />
              </td>
              <td>
                <DraftInput aria-label="Note" value={entry.note} onCommit={(note) => edit(index, { note })} />
              </td>
              <td>
                <button
                  type="button"
                  className="subtle"
                  aria-label={`Remove ${formatDial(entry.dialHz)}`}
                  onClick={() => change({ frequencies: frequencies.toSpliced(index, 1) })}
                >
                  <Trash2 />
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
