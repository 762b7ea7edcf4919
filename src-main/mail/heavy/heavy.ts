// Does the work on a large message in a thread of its own, since the station's has the key to watch.
import { once } from 'node:events';
import { deserialize, serialize } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../src-shared/errors.ts';
import { builtFile } from '../../dsp/built-file.ts';
import * as jobs from './jobs.ts';

/** Up to here, starting a thread takes longer than the work. */
const LIGHT_BYTES = 30_000;

/** One at a time, so that many large mails at once do not take all memory. */
let turn: Promise<unknown> = Promise.resolve();

/** `serialize` keeps a Buffer a Buffer, which a message to a thread does not. */
async function inThread<Result>(job: Buffer): Promise<Result> {
  const worker = new Worker(builtFile('mail-worker.js'), { workerData: job });
  const [reply] = await once(worker, 'message');
  const { result, refusal }: { result: Result; refusal?: string } = deserialize(reply);
  if (refusal !== undefined) throw new InputError(refusal);
  return result;
}

function offload<Input, Result>(
  name: keyof typeof jobs,
  work: (input: Input) => Result | Promise<Result>,
): (input: Input) => Promise<Result> {
  return async (input) => {
    const job = serialize({ name, input });
    if (job.length <= LIGHT_BYTES) return work(input);
    const result = turn.then(() => inThread<Result>(job));
    turn = result.catch(() => {});
    return result;
  };
}

export const heavy = {
  composeMail: offload('composeMail', jobs.composeMail),
  parseMail: offload('parseMail', jobs.parseMail),
  packLetter: offload('packLetter', jobs.packLetter),
  unpackLetter: offload('unpackLetter', jobs.unpackLetter),
  readGrib: offload('readGrib', jobs.readGrib),
};
