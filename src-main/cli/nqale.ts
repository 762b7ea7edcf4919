import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import {
  encipher,
  formatCall,
  formatRecord,
  MOST_SCANNING_WORDS,
  NQALE_KEYS,
  parseRecords,
  solve,
} from '../../src-shared/nqale.ts';
import { decodeText } from '../store/text-file.ts';
import { integerFrom, readInput } from './arguments.ts';

async function decipher(): Promise<void> {
  let number = 0;
  for (const { line, bytes, fault } of parseRecords(decodeText(await readInput('-')).text)) {
    number++;
    try {
      if (fault !== null) throw new InputError(fault);
      process.stdout.write(formatCall(solve(bytes)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(`sparks: record ${number} (line ${line}) ${error.message}`);
      process.exitCode = 2;
    }
  }
}

export function register(program: Command): void {
  program
    .command('nqale')
    .description('decipher "Not quite ALE" records, from standard input')
    .action(decipher)
    .command('encode')
    .description('encipher a call as one record')
    .argument('<to>', 'the called address, 1 to 3 digits')
    .argument('<from>', "the caller's")
    .option('--key <n>', 'the key', integerFrom(1, NQALE_KEYS.length), 1)
    .option('--scanning <n>', 'words in the scanning section', integerFrom(0, MOST_SCANNING_WORDS), 0)
    .action((to: string, from: string, { key, scanning }: { key: number; scanning: number }) =>
      console.log(formatRecord(encipher({ to, from, key, scanningWords: scanning }))),
    );
}
