import { workerData } from 'node:worker_threads';
import { backUp } from './backups.ts';

backUp(workerData, Date.now());
