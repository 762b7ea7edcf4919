import type { Command } from 'commander';
import type { Address } from '../../src-shared/address.ts';
import { formatKhz } from '../../src-shared/bands.ts';
import { InputError } from '../../src-shared/errors.ts';
import { LINK_MODE_FACTS } from '../../src-shared/link.ts';
import { isMailMode } from '../../src-shared/mail/coasts.ts';
import { Gateway } from '../mail/gateway/gateway.ts';
import { parseRelay } from '../mail/internet/outgoing.ts';
import { ShoreWatch } from '../station/mail/shore-watch.ts';
import { Station } from '../station/station.ts';
import { closeOnEveryWayOut } from '../station/ways-out.ts';
import { DailyBackups } from '../store/daily-backups.ts';
import { DEFAULT_DATA_DIR, ownDatabase } from '../store/database.ts';
import { integerFrom } from './arguments.ts';
import { registerShipCommands } from './gateway-ships.ts';
import { destination, listeningAddress, mailDomain } from './mail-arguments.ts';

interface Options {
  dataDir: string;
  domain: string;
  listen: Address;
  smtp: Address;
  relay?: string;
  allow?: string[];
  retry: number;
  radio?: true;
  beacon: boolean;
  morse?: true;
}

const log = (line: string): void => console.error(`${new Date().toISOString().slice(0, 19)}Z ${line}`);

function watchRadio(station: Station, gateway: Gateway, options: Options): ShoreWatch {
  const { linkMode, dialHz, aleAtGateway } = station.settings;
  if (station.hardware.source !== 'air' || !isMailMode(linkMode))
    throw new InputError(
      '--radio needs a sound card, and OFDM or PACTOR as the link mode: set them with sparks serve, on the same --data-dir',
    );
  station.on('event', (event) => event.type === 'notice' && log(event.text));
  const { address, channels } = station.aleDesk.state;
  const where = aleAtGateway
    ? `after an ALE call to ${address} on ${channels.map(({ hz }) => formatKhz(hz)).join(', ') || 'no channel'}`
    : `at ${formatKhz(dialHz)}`;
  log(`On the radio in ${LINK_MODE_FACTS[linkMode].title}, ${where}`);
  return new ShoreWatch(station, gateway, { hasBeacon: options.beacon, hasMorse: options.morse === true, log });
}

async function run(options: Options): Promise<void> {
  const { dataDir, domain, listen, smtp } = options;
  const relay = options.relay ?? process.env['SPARKS_RELAY'];
  if (relay) parseRelay(relay);
  const base = options.radio ? new Station({ dataDir }) : ownDatabase(dataDir);
  const gateway = new Gateway(base.database, {
    domain,
    relay,
    destinations: options.allow ?? [],
    retryMs: 1000 * options.retry,
    log,
  });
  const backups = new DailyBackups(dataDir, log);
  let watch: ShoreWatch | undefined;
  const close = async (): Promise<void> => {
    watch?.close();
    if (base instanceof Station) base.halt('the gateway is closing');
    backups.close();
    await gateway.close();
    await base.close();
  };
  closeOnEveryWayOut(close, (code) => process.exit(code));
  try {
    if (base instanceof Station) watch = watchRadio(base, gateway, options);
    const ports = [await gateway.listenForShips(listen), await gateway.listenForMail(smtp)];
    console.log(
      `The gateway for ${domain} takes ships on ${listen.host}:${ports[0]} and SMTP on ${smtp.host}:${ports[1]}`,
    );
  } catch (error) {
    await close();
    throw error;
  }
}

export function register(program: Command): void {
  const gateway = program
    .command('gateway')
    .description('the shore station, which passes mail between ships and the internet');
  gateway
    .command('run', { isDefault: true })
    .description('run it; this is the default')
    .option('--data-dir <dir>', 'where its ships and their mail are kept', DEFAULT_DATA_DIR)
    .requiredOption('--domain <domain>', "the domain of the ships' addresses", mailDomain)
    .option('--listen <[host:]port>', 'for ships by TCP (default: 127.0.0.1:1798)', listeningAddress)
    .option('--smtp <[host:]port>', 'for mail from the internet (default: 127.0.0.1:2525)', listeningAddress)
    .option('--relay <url>', "smtp://HOST:PORT to send through, or SPARKS_RELAY (default: each domain's own servers)")
    .option('--retry <seconds>', 'the first wait after the internet has failed', integerFrom(1, 3600), 60)
    .option('--allow <host:port>', 'a destination for bridges; may be repeated', (text, earlier?: string[]) => [
      ...(earlier ?? []),
      destination(text),
    ])
    .option('--radio', 'also answer by radio, with the sound card, radio, dial and mode of the settings')
    .option('--no-beacon', 'send no beacon')
    .option('--morse', 'add the call sign in Morse to a beacon every 10 minutes')
    .action((options: Omit<Options, 'listen' | 'smtp'>) =>
      run({ listen: listeningAddress('1798'), smtp: listeningAddress('2525'), ...options }),
    );
  registerShipCommands(gateway);
}
