// npm run bench -- [--files N] [--plot FILE.svg] [SECTION...]
import { parseArgs } from 'node:util';
import { ale } from './ale.ts';
import { ENDURANCE_SECTIONS } from './endurance.ts';
import { falseDecodes } from './false-decodes.ts';
import { key } from './key.ts';
import { ofdm, pactor, pactorSignal, residual, throughput } from './links.ts';
import { logbook } from './logbook.ts';
import { mail } from './mail.ts';
import { live, recordings, scaling } from './recordings.ts';
import { aPriori, channelCheck, reports, sensitivity } from './sensitivity.ts';
import { stt } from './stt.ts';
import { TELEX_SECTIONS } from './telex.ts';
import { WATCH_SECTIONS } from './watch.ts';

const SECTIONS = {
  recordings,
  live,
  scaling,
  logbook,
  sensitivity,
  'channel-check': channelCheck,
  'a-priori': aPriori,
  reports,
  false: falseDecodes,
  ofdm,
  residual,
  pactor,
  'pactor-signal': pactorSignal,
  throughput,
  mail,
  ...WATCH_SECTIONS,
  ale,
  stt,
  ...TELEX_SECTIONS,
  key,
  ...ENDURANCE_SECTIONS,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'string', default: '20' }, plot: { type: 'string' } },
});
const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined || !(Number(values.files) >= 1)) {
  console.error(`Usage: npm run bench -- [--files N] [--plot FILE.svg] [${Object.keys(SECTIONS).join('|')}]...`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS))
  await SECTIONS[name]({ files: Number(values.files), plot: values.plot });
