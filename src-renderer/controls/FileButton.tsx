import { useRef, type ComponentProps, type ReactNode } from 'react';

export function FileButton({
  accept,
  onFile,
  ...button
}: ComponentProps<'button'> & { accept?: string; onFile: (file: File) => void }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  function take(input: HTMLInputElement): void {
    for (const file of input.files ?? []) onFile(file);
    input.value = '';
  }
  return (
    <>
      <input ref={picker} type="file" accept={accept} multiple hidden onChange={({ target }) => take(target)} />
      <button type="button" {...button} onClick={() => picker.current?.click()} />
    </>
  );
}
