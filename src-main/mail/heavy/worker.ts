import { deserialize, serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../src-shared/errors.ts';
import * as jobs from './jobs.ts';

const { name, input }: { name: keyof typeof jobs; input: never } = deserialize(workerData);
const byName = { ...jobs };
try {
  parentPort!.postMessage(serialize({ result: await byName[name](input) }), []);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  parentPort!.postMessage(serialize({ refusal: error.message }), []);
}
