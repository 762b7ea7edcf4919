import { Option, type Command } from 'commander';
import { formatKhz } from '../../src-shared/bands.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { DEFAULT_SETTINGS, settingsChangeSchema, type Settings } from '../../src-shared/settings.ts';
import { openDialect } from '../rig/dialects.ts';
import { PolledRig } from '../rig/polled-rig.ts';
import { RADIO_MODES, type RadioMode, type Tuning } from '../rig/rig.ts';
import { SerialLink } from '../rig/serial-link.ts';
import {
  DEFAULT_DATA_WORD,
  TBUS_LINE,
  tbusMessage,
  type DataWord,
  type TbusCommand,
  type Unit,
} from '../rig/tbus/words.ts';
import { integerFrom, numberFrom, oneOf } from './arguments.ts';

interface Options {
  driver: 'tbus' | 'icom-marine' | 'hamlib';
  port: string;
  model?: string;
  baud: number;
  unit: Unit | 'both';
  coding: DataWord['tbusCoding'];
  stepHz: '1' | '10' | '100';
  order: DataWord['tbusOrder'];
}

const STEPS_HZ = { '1': 1, '10': 10, '100': 100 } as const;
const khz = numberFrom(10, 1_300_000);
const entryNumber = integerFrom(0, 255);
const toHz = (dialKhz: number): number => Math.round(1000 * dialKhz);

async function send(
  { driver, port, unit, coding, stepHz, order }: Options,
  commandFor: (unit: Unit) => TbusCommand,
): Promise<void> {
  if (driver !== 'tbus') throw new InputError('only T-BUS has that command');
  const word = { tbusCoding: coding, tbusUnitHz: STEPS_HZ[stepHz], tbusOrder: order };
  const units = unit === 'both' ? (['receiver', 'transmitter'] as const) : [unit];
  const bytes = Buffer.concat(units.map((each) => tbusMessage(each, commandFor(each), word)));
  const link = new SerialLink(port, TBUS_LINE);
  try {
    await link.opened;
    await link.write(bytes);
  } catch (error) {
    throw new InputError(link.problem ?? messageOf(error));
  } finally {
    await link.close();
  }
  console.log(
    `${bytes
      .toString('hex')
      .toUpperCase()
      .replaceAll(/..(?!$)/g, '$& ')}: sent, not read back`,
  );
}

function settingsOf({ driver: rigDriver, port, model, baud: hamlibBaud }: Options): Settings {
  const icom = { icomModel: model?.toLowerCase().replace(/^ic-?/, '') ?? DEFAULT_SETTINGS.icomModel };
  const hamlib =
    model === undefined
      ? { hamlibAddress: /^\d+$/.test(port) ? `127.0.0.1:${port}` : port }
      : { hamlibModel: Number(model) };
  const { data, error } = settingsChangeSchema.safeParse({
    rigDriver,
    rigPort: port,
    hamlibBaud,
    ...(rigDriver === 'hamlib' ? hamlib : icom),
  });
  if (data === undefined)
    throw new InputError(`${model === undefined ? '--port' : '--model'}: ${error.issues[0]?.message}`);
  return { ...DEFAULT_SETTINGS, ...data };
}

async function tuneAndReadBack(options: Options, wanted: Tuning): Promise<void> {
  let link: SerialLink | undefined;
  const rig = new PolledRig(openDialect(settingsOf(options), (path, format) => (link = new SerialLink(path, format)))!);
  rig.tune(wanted);
  await rig.settled();
  const { tuning, problem } = rig;
  await rig.close();
  await link?.close();
  if (tuning === null || problem !== null) throw new InputError(problem ?? 'the radio did not confirm');
  console.log(
    `${formatKhz(tuning.rxHz)}${tuning.txHz === tuning.rxHz ? '' : `, Tx ${formatKhz(tuning.txHz)}`}, ${tuning.mode}: read back`,
  );
}

export function register(program: Command): void {
  const rig = program
    .command('rig')
    .description('send one command to a radio')
    .addOption(
      new Option('--driver <driver>', 'tbus, icom-marine or hamlib')
        .argParser(oneOf(['tbus', 'icom-marine', 'hamlib']))
        .makeOptionMandatory(),
    )
    .requiredOption('--port <port>', "the serial port; or for hamlib without --model, rigctld's HOST:PORT")
    .option(
      '--model <model>',
      'icom-marine: m700pro, m710, m802 (the default) or m803; hamlib: the number for which to start rigctld',
    )
    .option('--baud <rate>', "hamlib: if not the model's own", integerFrom(0, 921_600), 0)
    .option(
      '--unit <unit>',
      'receiver, transmitter, both or broadcast',
      oneOf(['receiver', 'transmitter', 'both', 'broadcast']),
      'both',
    )
    .option(
      '--coding <coding>',
      'of a frequency: bcd or binary',
      oneOf(['bcd', 'binary']),
      DEFAULT_DATA_WORD.tbusCoding,
    )
    .option('--step-hz <hz>', 'its unit: 1, 10 or 100', oneOf(['1', '10', '100']), String(DEFAULT_DATA_WORD.tbusUnitHz))
    .option(
      '--order <order>',
      'of its bytes: most-first or least-first',
      oneOf(['most-first', 'least-first']),
      DEFAULT_DATA_WORD.tbusOrder,
    );
  const toAll = (command: TbusCommand): Promise<void> => send(rig.opts<Options>(), () => command);

  rig
    .command('tune')
    .description('set the dial and the mode')
    .argument('<khz>', 'the dial frequency', khz)
    .argument('<mode>', RADIO_MODES.join(', '), oneOf(RADIO_MODES))
    .option('--tx <khz>', "the transmitter's dial, on a duplex channel", khz)
    .action((dialKhz: number, mode: RadioMode, { tx = dialKhz }: { tx?: number }) => {
      const options = rig.opts<Options>();
      if (options.driver !== 'tbus') return tuneAndReadBack(options, { rxHz: toHz(dialKhz), txHz: toHz(tx), mode });
      return send(options, (unit) => ({ type: 'tune', mode, dialHz: toHz(unit === 'transmitter' ? tx : dialKhz) }));
    });
  rig
    .command('reset')
    .description('reset the radio')
    .action(() => toAll({ type: 'reset' }));
  rig
    .command('scan-set')
    .description('set an entry of the scan table')
    .argument('<entry>', 'its number', entryNumber)
    .argument('<khz>', 'the dial frequency', khz)
    .argument('<mode>', RADIO_MODES.join(', '), oneOf(RADIO_MODES))
    .action((entry: number, dialKhz: number, mode: RadioMode) =>
      toAll({ type: 'setEntry', entry, mode, dialHz: toHz(dialKhz) }),
    );
  rig
    .command('scan-next')
    .description('step to the next entry')
    .action(() => toAll({ type: 'nextEntry' }));
  rig
    .command('scan-go')
    .description('go to an entry')
    .argument('<entry>', 'its number', entryNumber)
    .action((entry: number) => toAll({ type: 'goToEntry', entry }));
  rig
    .command('scan-clear')
    .description('empty the scan table')
    .action(() => toAll({ type: 'emptyTable' }));
}
