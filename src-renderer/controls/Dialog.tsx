import { useState, type ReactNode } from 'react';

function focusFirst(dialog: HTMLDialogElement | null): void {
  (
    dialog?.querySelector<HTMLElement>('[data-focus]') ?? dialog?.querySelector<HTMLElement>('input, button.primary')
  )?.focus();
}

/** Never modal, so that Halt and the station's warnings stay within reach. Esc is Halt, and does not close it. */
export function Dialog({
  title,
  label = title,
  isWide = false,
  children,
}: {
  title: string;
  label?: string;
  isWide?: boolean;
  children: ReactNode;
}): ReactNode {
  const [opener] = useState(document.activeElement);
  const [watch] = useState(() => (dialog: HTMLDialogElement | null) => {
    focusFirst(dialog);
    return (): void => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  });
  return (
    <dialog open className={isWide ? 'panel dialog is-wide' : 'panel dialog'} aria-label={label} ref={watch}>
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}
