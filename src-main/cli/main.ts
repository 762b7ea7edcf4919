// Exit 0 on success, 2 for bad usage or input (one line, no stack), 1 otherwise.
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { InputError } from '../../src-shared/errors.ts';
import { adviceOn } from '../store/failures.ts';

/** Only the one that is named is loaded, so that `decode` does not wait for SQLite or serial ports. */
const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ['window', () => import('./window.ts')],
  ['serve', () => import('./serve.ts')],
  ['decode', () => import('./decode.ts')],
  ['encode', () => import('./encode.ts')],
  ['channel', () => import('./channel.ts')],
  ['link-test', () => import('./link-test.ts')],
  ['doctor', () => import('./doctor.ts')],
  ['rig', () => import('./rig.ts')],
  ['log', () => import('./log.ts')],
  ['backup', () => import('./backup.ts')],
  ['mail', () => import('./mail.ts')],
  ['gateway', () => import('./gateway.ts')],
  ['rx37', () => import('./rx37.ts')],
  ['nqale', () => import('./nqale.ts')],
]);

/** `--data-dir` belongs to the commands that store, but reads naturally before them too. */
function withDataDirLast(words: string[]): string[] {
  const length = words[0] === '--data-dir' ? 2 : Number(words[0]?.startsWith('--data-dir=') ?? false);
  return [...words.slice(length), ...words.slice(0, length)];
}

const program = new Command('sparks')
  .description(manifest.description)
  .version(manifest.version)
  .exitOverride()
  .configureOutput({
    outputError: (text, write) =>
      write(
        `sparks: ${text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' ')}\n`,
      ),
  });

// The reader has had enough, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  const words = withDataDirLast(process.argv.slice(2));
  const [name = ''] = words;
  const named = COMMANDS.get(name);
  for (const load of named === undefined ? COMMANDS.values() : [named]) (await load()).register(program);
  await program.parseAsync(words, { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const line = error instanceof InputError ? error.message : adviceOn(error);
    console.error(line === null ? error : `sparks: ${line}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
