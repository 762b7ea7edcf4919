// The Mail screen's keys. Each presses the button that names it, so a key works just when its button is there.

export const KEYS = [
  ['N', 'Write'],
  ['↑ ↓', 'Previous, next'],
  ['R', 'Reply'],
  ['A', 'Reply all'],
  ['F', 'Forward'],
  ['U', 'Mark unread'],
  ['Delete', 'To the trash'],
  ['/', 'Search'],
  ['Ctrl+Enter', 'Send'],
  ['Shift or Ctrl+click', 'Pick several'],
] as const;

export const isTyping = ({ target }: Event): boolean =>
  target instanceof Element && target.matches('input, textarea, select, dialog *');

export function onMailKey(event: KeyboardEvent): void {
  const { key, code, ctrlKey, metaKey, altKey, repeat, target } = event;
  const draft = target instanceof Element ? target.closest<HTMLFormElement>('.mail-composer') : null;
  if (draft !== null && key === 'Enter' && (ctrlKey || metaKey)) draft.requestSubmit();
  // On a Mac these type accents, and must not reach the shortcuts that key the radio. Alt+H is Halt.
  if (isTyping(event) && altKey && code !== 'KeyH') event.stopPropagation();
  if (isTyping(event) || draft !== null || ctrlKey || metaKey || altKey || repeat) return;
  // A keyboard for another alphabet has the Latin letter only in the key's code.
  const name = /^[ -~]+$/.test(key) ? key : code.replace(/^Key/, '');
  const control = document.querySelector<HTMLElement>(`.mail-screen [aria-keyshortcuts="${CSS.escape(name)}" i]`);
  if (control === null) return;
  event.preventDefault();
  if (control instanceof HTMLInputElement) control.select();
  else control.click();
}
