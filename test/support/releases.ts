// Databases as releases wrote them, after a day on the practice band in every mode. They are never changed.
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { databasePath } from '../../src-main/store/database.ts';
import { ROOT, scratchFolder } from './programs.ts';

const FIXTURES = join(ROOT, 'test/fixtures');

export const RELEASES = readdirSync(FIXTURES).map((name) => name.replace('.sqlite', ''));

/** For `using`. */
export function folderOfRelease(version) {
  const folder = scratchFolder();
  copyFileSync(join(FIXTURES, `${version}.sqlite`), databasePath(folder.path));
  return folder;
}
