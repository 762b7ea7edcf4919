import type { Command } from 'commander';
import { formatBytes } from '../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { allBackups, backUp, restore } from '../store/backups.ts';
import { DEFAULT_DATA_DIR } from '../store/database.ts';

interface Options {
  dataDir: string;
  json?: true;
}

function list({ dataDir, json }: Options): void {
  const backups = allBackups(dataDir);
  if (backups.length === 0) console.error(`sparks: there is no backup in ${dataDir} yet`);
  for (const backup of backups)
    console.log(
      json
        ? JSON.stringify(backup)
        : `${formatUtc(backup.madeMs)}  ${formatBytes(backup.sizeBytes).padStart(8)}  ${backup.path}`,
    );
}

function putBack(path: string, { dataDir }: Options): void {
  const kept = restore(dataDir, path, Date.now());
  console.log(`${path} is restored${kept === null ? '' : `; the database that was in use is kept as ${kept}`}`);
}

export function register(program: Command): void {
  const backup = program.command('backup').description('make, list and restore copies of the database');
  const subcommand = (usage: string, description: string): Command =>
    backup
      .command(usage)
      .description(description)
      .option('--data-dir <dir>', 'where the database is kept', DEFAULT_DATA_DIR);
  subcommand('now', 'make one, and print its path').action(({ dataDir }: Options) =>
    console.log(backUp(dataDir, Date.now())),
  );
  subcommand('list', 'list them, the oldest first').option('--json', 'one object a line').action(list);
  subcommand('restore <file>', 'put one in place of the database, which is kept').action(putBack);
}
