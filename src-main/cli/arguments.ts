// Parsers for the values of options, and the reading and writing of the files that they name.
import { createReadStream } from 'node:fs';
import { readFile, stat, writeFile } from 'node:fs/promises';
import { getSystemErrorMessage } from 'node:util';
import { InvalidArgumentError, Option } from 'commander';
import { isCallsign } from '../../src-shared/callsign.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';

export function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a number from ${least} to ${most}.`);
  };
}

export function integerFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text)) return numberFrom(least, most)(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function oneOf<T extends string | number>(choices: readonly T[]): (text: string) => T {
  return (text) => {
    const choice = choices.find((known) => String(known) === text.toLowerCase());
    if (choice === undefined) throw new InvalidArgumentError(`It must be one of ${choices.join(', ')}.`);
    return choice;
  };
}

export function callsign(text: string): string {
  if (isCallsign(text.toUpperCase())) return text.toUpperCase();
  throw new InvalidArgumentError('It must be a call sign, such as K1ABC.');
}

export function modeOption(modes: readonly string[]): Option {
  return new Option('--mode <mode>', modes.join(', ')).argParser(oneOf(modes)).makeOptionMandatory();
}

export function fileError(path: string, error: unknown): InputError {
  const errno = error instanceof Error && 'errno' in error ? error.errno : null;
  return new InputError(`${path}: ${typeof errno === 'number' ? getSystemErrorMessage(errno) : messageOf(error)}`);
}

const MOST_INPUT_MB = 1000;

async function readWithin(path: string, mostBytes: number): Promise<Buffer | null> {
  const stats = path === '-' ? null : await stat(path);
  if (stats?.isFile() === true) return stats.size > mostBytes ? null : readFile(path);
  // A pipe or a device may never end.
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > mostBytes) return null;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** `-` is standard input. */
export async function readInput(path: string, mostMb = MOST_INPUT_MB): Promise<Buffer> {
  const bytes = await readWithin(path, 1e6 * mostMb).catch((error: unknown) => {
    throw fileError(path, error);
  });
  if (bytes === null) throw new InputError(`${path}: it is over ${mostMb} MB`);
  return bytes;
}

/** `-` is standard output. */
export async function writeOutput(path: string, bytes: Uint8Array): Promise<void> {
  try {
    if (path === '-') process.stdout.write(bytes);
    else await writeFile(path, bytes);
  } catch (error) {
    throw fileError(path, error);
  }
}
