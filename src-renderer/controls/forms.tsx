// Forms that are filled in and then submitted whole.
import { useId, useState, type ComponentProps, type ReactNode, type SubmitEvent } from 'react';
import { messageOf } from '../../src-shared/errors.ts';
import { Dialog } from './Dialog.tsx';

interface BoxProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string;
  hint?: string;
  onChange: (text: string) => void;
}

export function Box({ label, hint, onChange, ...input }: BoxProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        spellCheck={false}
        autoComplete="off"
        {...input}
        onChange={({ target }) => onChange(target.value)}
      />
      {hint && <small>{hint}</small>}
    </div>
  );
}

interface Submitting {
  onSubmit: (event: SubmitEvent) => void;
  isBusy: boolean;
  /** Why the last try failed, to stand beside the button. */
  refusal: ReactNode;
}

export function useSubmit(submit: () => Promise<unknown>): Submitting {
  const [error, setError] = useState<string | null>(null);
  const [isBusy, setBusy] = useState(false);
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (isBusy) return;
    setBusy(true);
    submit()
      .then(
        () => setError(null),
        (reason: unknown) => setError(messageOf(reason)),
      )
      .finally(() => setBusy(false));
  }
  const refusal = (
    <span className="spacer refusal" role={error === null ? undefined : 'alert'}>
      {error}
    </span>
  );
  return { onSubmit, isBusy, refusal };
}

interface FormProps {
  title: string;
  /** The words on the button. */
  verb?: string;
  /** For what cannot be undone: Cancel has the focus, so that a second Enter does no harm. */
  isGrave?: boolean;
  isWide?: boolean;
  submit: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

export function FormDialog({ title, verb = 'Save', isGrave, isWide, submit, onClose, children }: FormProps): ReactNode {
  const { onSubmit, refusal } = useSubmit(() => submit().then(onClose));
  return (
    <Dialog title={title} isWide={isWide}>
      <form className="fields" onSubmit={onSubmit}>
        {children}
        <footer className="wide row">
          {refusal}
          <button type="button" data-focus={isGrave} onClick={onClose}>
            Cancel
          </button>
          <button type="submit" className={isGrave ? 'danger' : 'primary'}>
            {verb}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
