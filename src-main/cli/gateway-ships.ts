// A gateway's register of ships, and what waits for them. These work while it runs.
import type { Command } from 'commander';
import { InputError } from '../../src-shared/errors.ts';
import { formatPosition } from '../../src-shared/fix.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { PostOffice, queueOf } from '../mail/gateway/post-office.ts';
import { newKey } from '../mail/transfer/handshake.ts';
import { DEFAULT_DATA_DIR, openDatabase } from '../store/database.ts';
import type { Ship } from '../store/mail/ships.ts';
import { mailAddress, mailCall, mailDomain, shipName } from './mail-arguments.ts';

interface Options {
  dataDir: string;
  domain?: string;
  json?: true;
}

async function inOffice(
  { dataDir, domain = '' }: Options,
  act: (office: PostOffice) => void | Promise<void>,
): Promise<void> {
  const database = openDatabase(dataDir);
  try {
    await act(new PostOffice(database, domain));
  } finally {
    database.close();
  }
}

function registered({ ships }: PostOffice, call: string): Ship {
  const ship = ships.withCall(call);
  if (ship === undefined) throw new InputError(`${call} is not registered`);
  return ship;
}

const print = (options: Options, value: object, words: string[]): void =>
  console.log(options.json ? JSON.stringify(value) : words.join('  '));

function add(call: string, name: string, options: Options & { trackTo?: string; newKey?: true }): Promise<void> {
  return inOffice(options, ({ ships }) => {
    const key = (options.newKey ? undefined : ships.withCall(call)?.key) ?? newKey();
    ships.save({ call, name, key, trackTo: options.trackTo ?? null });
    console.log(key);
  });
}

function listShips(options: Options): Promise<void> {
  return inOffice(options, ({ ships, parcels }) => {
    for (const { call, name, heardMs, trackTo } of ships.list()) {
      const waiting = parcels.waiting(queueOf(call)).length;
      const heard = heardMs === null ? 'never heard' : `heard ${formatUtc(heardMs)}`;
      print(options, { call, name, waiting, heardMs, trackTo }, [call, name, `${waiting} waiting`, heard]);
    }
  });
}

function listTrack(call: string, options: Options): Promise<void> {
  return inOffice(options, (office) => {
    for (const fix of office.ships.track(registered(office, call).call))
      print(options, fix, [formatUtc(fix.atMs), formatPosition(fix)]);
  });
}

function listQueue(options: Options): Promise<void> {
  return inOffice(options, ({ outbound }) => {
    for (const mail of outbound.due(Number.MAX_SAFE_INTEGER))
      print(options, mail, [
        formatUtc(mail.queuedMs),
        mail.from || '<>',
        mail.to.join(', '),
        mail.problem ?? 'not tried yet',
      ]);
  });
}

export function registerShipCommands(gateway: Command): void {
  const subcommand = (name: string, description: string): Command =>
    gateway.command(name).description(description).option('--data-dir <dir>', "the gateway's", DEFAULT_DATA_DIR);
  subcommand('register', 'register a ship, or change it, and print its key')
    .argument('<call>', 'its call sign', mailCall)
    .argument('<name>', 'what stands before the @ of its address', shipName)
    .option('--track-to <address>', 'mail each position there', mailAddress)
    .option('--new-key', 'in place of the one that it has')
    .action(add);
  subcommand('unregister', 'remove a ship, and return its mail to the senders')
    .argument('<call>', 'its call sign', mailCall)
    .requiredOption('--domain <domain>', "the gateway's", mailDomain)
    .action((call: string, options: Options) =>
      inOffice(options, (office) => office.unregister(registered(office, call))),
    );
  subcommand('ships', 'list the ships').option('--json', 'one object a line').action(listShips);
  subcommand('track', "print a ship's positions")
    .argument('<call>', 'its call sign', mailCall)
    .option('--json', 'one object a line')
    .action(listTrack);
  subcommand('queue', 'list the mail that waits for the internet')
    .option('--json', 'one object a line')
    .action(listQueue);
}
