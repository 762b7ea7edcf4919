// The entry of a decoder thread. It answers each job with its decodes, one a message, and then null.
import { parentPort } from 'node:worker_threads';
import { runJob, type DecodeJob } from './decode-job.ts';

parentPort?.on('message', (job: DecodeJob) => {
  for (const decode of runJob(job)) parentPort?.postMessage(decode, []);
  parentPort?.postMessage(null, []);
});
