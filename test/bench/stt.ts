// STT under speech: the share of frames received, and what is made of speech and noise alone.
import { SttReceiver } from '../../src-main/modes/stt/receiver.ts';
import { fmSpeech, framesFromNothing, highPass, trial } from '../support/stt.ts';
import { printTable } from './measuring.ts';

const KINDS = ['normal', 'fast'].flatMap((speed) => [4, 64].map((dataBytes) => ({ speed, dataBytes })));
const CASES = {
  '23 dB': { snrDb: 23 },
  '21 dB': { snrDb: 21 },
  '19 dB': { snrDb: 19 },
  '17 dB': { snrDb: 17 },
  '23 dB, clock 1000 ppm off': { snrDb: 23, clockPpm: 1000 },
  '23 dB, high pass at 10 Hz': { snrDb: 23, distort: highPass(10) },
  '23 dB, high pass at 20 Hz': { snrDb: 23, distort: highPass(20) },
};

export function stt({ files }) {
  const speech = fmSpeech();
  const frames = 25 * files;
  const rows = Object.entries(CASES).map(([name, conditions], seed) => {
    const tallies = KINDS.map((kind) => trial({ speech, frames, seed, ...kind, ...conditions }));
    const shares = tallies.map(({ sent, received }) => `${((100 * received) / sent).toFixed(1)} %`);
    return [name, ...shares, tallies.reduce((total, { wrong }) => total + wrong, 0)];
  });
  const header = KINDS.map(({ speed, dataBytes }) => `${speed}, ${dataBytes} bytes`);
  printTable(`STT 26 dB under speech, ${frames} frames a cell`, ['Speech over noise', ...header, 'Wrong'], rows);

  const receiver = new SttReceiver();
  let cpuMicroseconds = 0;
  function push(samples) {
    const before = process.cpuUsage();
    const heard = receiver.push(samples);
    cpuMicroseconds += process.cpuUsage(before).user;
    return heard;
  }
  const { length } = framesFromNothing({ push }, speech, 60);
  console.log(`\nAn hour of speech and noise: ${length} frames, ${(cpuMicroseconds / 1e6).toFixed(1)} s of CPU`);
}
