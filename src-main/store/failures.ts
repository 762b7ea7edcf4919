// What a failure of the disk or the database means for the user, and what to do about it.
import { messageOf } from '../../src-shared/errors.ts';

const ADVICE: [code: RegExp, advice: string][] = [
  [/^(?:SQLITE_FULL|ENOSPC|EDQUOT)/, 'the disk is full; make room on it. Nothing that was saved is lost'],
  [
    /^(?:SQLITE_(?:READONLY|CANTOPEN|PERM)|EROFS|EACCES)/,
    'Sparks may not write in its data folder; change its permissions, or give another --data-dir',
  ],
  [
    /^SQLITE_(?:CORRUPT|NOTADB)/,
    'the database is damaged, and is left as it is; "sparks backup list" shows what can be restored',
  ],
  [/^SQLITE_IOERR/, 'the disk could not be written or read; see whether it is full or failing'],
];

/** Null for an error of any other kind. */
export function adviceOn(error: unknown): string | null {
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return ADVICE.find(([pattern]) => pattern.test(code))?.[1] ?? null;
}

export const explain = (error: unknown): string => adviceOn(error) ?? messageOf(error);
