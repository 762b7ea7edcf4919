import { useState, type ComponentProps, type ReactNode } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import { showError } from '../station/connection.ts';

interface Props extends Omit<ComponentProps<'input'>, 'value' | 'onError'> {
  value: string | number;
  /** Rejects with the reason if the station will not have it. */
  onCommit: (text: string) => Promise<unknown>;
  /** With this, refused text stays in the box to be corrected; without, the box goes back to what is in force. */
  onError?: (message: string | null) => void;
}

/** A box that keeps what is being typed to itself until Enter or leaving it. */
export function DraftInput({ value, onCommit, onError, ...rest }: Props): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);

  async function commit(): Promise<void> {
    if (draft === null) return;
    const finish = (): void => setDraft((typed) => (typed === draft ? null : typed));
    try {
      if (draft !== String(value)) await onCommit(draft);
      onError?.(null);
      finish();
    } catch (error) {
      if (onError !== undefined) onError(messageOf(error));
      else {
        showError(error);
        finish();
      }
    }
  }

  return (
    <input
      spellCheck={false}
      autoComplete="off"
      {...rest}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={() => void commit()}
      onKeyDown={(event) => {
        if (event.key !== 'Enter') return;
        // In a form it would submit before the text is taken.
        event.preventDefault();
        void commit();
      }}
    />
  );
}

/** Takes a decimal comma and spaces between digits. Throws for what is not a number. */
export function parseNumber(text: string): number {
  const tidy = text.replaceAll(/\s/g, '').replace(',', '.').replace('−', '-');
  if (!/^[+-]?(?:\d+\.?\d*|\.\d+)$/.test(tidy)) throw new Error(`"${text}" is not a number`);
  return Number(tidy);
}
