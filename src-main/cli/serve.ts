import type { Command } from 'commander';
import { readForModem } from '../audio/recording.ts';
import { serveStation } from '../server/server.ts';
import { closeOnEveryWayOut } from '../station/ways-out.ts';
import { DEFAULT_DATA_DIR } from '../store/database.ts';
import { integerFrom, readInput } from './arguments.ts';

export interface ServeOptions {
  dataDir: string;
  practice?: true;
  port?: number;
  host?: string;
  play?: string;
  seed?: number;
  keepToken?: true;
}

export async function serve({
  dataDir,
  practice,
  port = 0,
  host = '127.0.0.1',
  play,
  seed,
  keepToken,
}: ServeOptions): Promise<void> {
  const recording = play === undefined ? undefined : readForModem(play, await readInput(play));
  const { url, close } = await serveStation({
    dataDir,
    isPractice: practice,
    host,
    port,
    recording,
    seed,
    keepsToken: keepToken,
  });
  closeOnEveryWayOut(close, (code) => process.exit(code));
  console.log(`Sparks is at ${url}`);
}

export function withStationOptions(command: Command): Command {
  return command
    .option('--data-dir <dir>', 'where the log and settings are kept', DEFAULT_DATA_DIR)
    .option('--practice', 'start on the practice band, whatever the settings say');
}

export function register(program: Command): void {
  withStationOptions(program.command('serve'))
    .description('run the station for a browser')
    .option('--port <n>', 'default: any free port', integerFrom(0, 65_535))
    .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
    .option('--keep-token', 'the same token at every start, kept in the data folder')
    .option('--play <file>', 'receive this WAV file over and over, in place of the sound card')
    .option('--seed <n>', 'makes the practice band the same each time', integerFrom(0, 2 ** 31))
    .action(serve);
}
