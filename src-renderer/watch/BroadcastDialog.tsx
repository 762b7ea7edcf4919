import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { TELEX_IDENTITY_FORM, telexComplaint } from '../../src-shared/telex.ts';
import { MOST_BROADCAST_CHARACTERS } from '../../src-shared/watch.ts';
import { formatDial } from '../controls/format.ts';
import { Box, FormDialog } from '../controls/forms.tsx';
import { request } from '../station/connection.ts';
import { useSettings, useStationState } from '../station/store.ts';

/** It outlasts the dialog, which may have to be closed to find another channel, and a broadcast that is cut short. */
const useDraft = create(() => ({ text: '', to: '' }));

export function BroadcastDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { text, to } = useDraft();
  const { dialHz, txDialHz } = useSettings();
  const { link } = useStationState();
  const [isForced, setForced] = useState(false);
  const complaint = telexComplaint(text);
  return (
    <FormDialog
      title={`Telex broadcast on ${formatDial(txDialHz ?? dialHz)} kHz`}
      verb="Transmit"
      submit={() => request({ type: 'watchBroadcast', text, to, isForced })}
      onClose={onClose}
    >
      <div className="field wide">
        <label htmlFor="broadcast-text">Text</label>
        <textarea
          id="broadcast-text"
          className="mono"
          data-focus
          rows={6}
          maxLength={MOST_BROADCAST_CHARACTERS}
          value={text}
          onChange={({ target }) => useDraft.setState({ text: target.value })}
        />
        {complaint === null ? (
          <small>It goes in capitals, in mode B. Nobody confirms that it has arrived.</small>
        ) : (
          <small role="alert">{complaint}</small>
        )}
      </div>
      <Box
        label="To"
        className="mono"
        placeholder="All stations"
        hint={`Or one: ${TELEX_IDENTITY_FORM}`}
        maxLength={9}
        value={to}
        onChange={(typed) => useDraft.setState({ to: typed })}
      />
      {(link.isBusy === true || isForced) && (
        <label className="row wide">
          <input type="checkbox" checked={isForced} onChange={({ target }) => setForced(target.checked)} />
          Transmit although the channel is busy
        </label>
      )}
    </FormDialog>
  );
}
