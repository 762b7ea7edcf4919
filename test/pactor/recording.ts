// An off-air recording of PACTOR-I, and what it says.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readForModem } from '../../src-main/audio/recording.ts';
import { jsonLines, SHARED, sparks } from '../support/programs.ts';

export const RECORDING = join(SHARED, 'recordings/pactor/pactor1.wav');
export const TEXT =
  ' died.  I left two different messages thru there mail slot\r\n' +
  'asking to buy the crystal set but never got an answer and now it is up\r\n';
export const decode = (file) => jsonLines(sparks(['decode', '--mode', 'pactor', '--json', file]).stdout);
export const recording = () => readForModem(RECORDING, readFileSync(RECORDING));
