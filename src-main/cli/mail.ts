import { InvalidArgumentError, type Command } from 'commander';
import { parseAddress, type Address } from '../../src-shared/address.ts';
import { InputError, messageOf } from '../../src-shared/errors.ts';
import { printable } from '../../src-shared/link.ts';
import { formatPerson } from '../../src-shared/mail/addresses.ts';
import { isMailCall, isShipKey } from '../../src-shared/mail/coasts.ts';
import { MAX_MAIL_BYTES } from '../../src-shared/mail/limits.ts';
import { FOLDERS, formatBytes, type Folder } from '../../src-shared/mail/mailbox.ts';
import { formatUtc } from '../../src-shared/time.ts';
import { heavy } from '../mail/heavy/heavy.ts';
import { Folders } from '../mail/on-board/folders.ts';
import { Mailroom, queueFor } from '../mail/on-board/mailroom.ts';
import { emptyTally, exchangeWithGateway } from '../mail/on-board/sparks-exchange.ts';
import { exchangeWithWinlink } from '../mail/on-board/winlink-exchange.ts';
import { dial } from '../mail/tcp.ts';
import { BY_TCP } from '../mail/transfer/channel.ts';
import { logInByTelnet } from '../mail/winlink/telnet.ts';
import { DEFAULT_DATA_DIR, openDatabase } from '../store/database.ts';
import { Coasts } from '../store/mail/coasts.ts';
import { loadSettings } from '../store/settings-store.ts';
import { integerFrom, oneOf, readInput, writeOutput } from './arguments.ts';
import { mailCall } from './mail-arguments.ts';

interface Options {
  dataDir: string;
  account: string;
  json?: true;
}

interface Link {
  protocol: string;
  address: Address;
  call: string;
}

/** What Winlink's own servers are called. */
const WINLINK_SERVER = 'WL2K';

function linkIn(url: string): Link {
  const [, protocol = '', place = '', name = ''] = /^(sparks|winlink)\+tcp:\/\/([^/]+)\/(.+?)\/?$/i.exec(url) ?? [];
  const [address, call] = [parseAddress(place), name.toUpperCase()];
  if (address !== null && isMailCall(call)) return { protocol: protocol.toLowerCase(), address, call };
  throw new InvalidArgumentError('It must be sparks+tcp://HOST:PORT/CALL or winlink+tcp://HOST:PORT/CALL.');
}

async function inMailroom(options: Options, act: (room: Mailroom, accountId: number) => Promise<void>): Promise<void> {
  const database = openDatabase(options.dataDir);
  try {
    const room = new Mailroom(database);
    const account = room.accounts.named(options.account);
    if (account === undefined) throw new InputError(`There is no account named ${options.account}`);
    await act(room, account.id);
  } finally {
    database.close();
  }
}

/** A file may have the line ends of its system, a byte order mark, or the first line of an mbox. */
function asMessage(file: Buffer): Buffer {
  const text = file.toString('latin1').replace(/^(?:\xef\xbb\xbf)?(?:From \S+ .*\r?\n)?/, '');
  return Buffer.from(/^[^\r\n]*\r\n/.test(text) ? text : text.replaceAll(/\r\n?|\n/g, '\r\n'), 'latin1');
}

function queue(paths: string[], options: Options): Promise<void> {
  return inMailroom(options, async (room, accountId) => {
    for (const path of paths) {
      const raw = asMessage(await readInput(path, MAX_MAIL_BYTES / 1e6));
      const id = await room.post(accountId, { raw }).catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
      });
      const { folder, subject } = room.mails.find(id)!;
      console.log(
        options.json ? JSON.stringify({ id, folder, subject }) : `${path} is mail ${id}, in the folder ${folder}`,
      );
    }
  });
}

function list(options: Options & { folder?: Folder }): Promise<void> {
  return inMailroom(options, async (room, accountId) => {
    for (const mail of room.mails.all(accountId, options.folder)) {
      const { id, folder, subject, sizeBytes, dateMs, isRead, isPractice, offer, problem } = mail;
      const [from, to] = [formatPerson(mail.from), mail.to.map(formatPerson)];
      const json = {
        id,
        folder,
        subject,
        from,
        to,
        date: new Date(dateMs).toISOString(),
        sizeBytes,
        isRead,
        isPractice,
        offer,
        problem,
      };
      const line = [
        String(id).padStart(4),
        folder.padEnd(6),
        formatUtc(dateMs),
        formatBytes(sizeBytes).padStart(9),
        folder === 'inbox' ? from : to.join(', '),
        subject,
      ];
      console.log(options.json ? JSON.stringify(json) : line.join('  '));
    }
  });
}

function show(id: number, options: Options & { raw?: true }): Promise<void> {
  return inMailroom(options, async (room, accountId) => {
    const raw = new Folders(room, accountId).source(id);
    if (options.raw) return writeOutput('-', raw);
    const { from, to, subject, text, attachments } = await heavy.parseMail(raw);
    const files = attachments.map(({ name, content }) => `Attached: ${name}, ${formatBytes(content.length)}`);
    const head = [
      `From: ${formatPerson(from)}`,
      `To: ${to.map(formatPerson).join(', ')}`,
      `Subject: ${subject}`,
      ...files,
    ];
    return console.log(printable([...head, '', text].join('\n')));
  });
}

function exchange(
  { protocol, address, call }: Link,
  options: Options & { myCall: string; relay?: true; limit?: number },
): Promise<void> {
  return inMailroom(options, async (room) => {
    const listed = new Coasts(room.database)
      .list()
      .find((coast) => coast.call === call && coast.protocol.startsWith(protocol));
    const secret = process.env['SPARKS_SECRET'] ?? listed?.secret ?? '';
    if (protocol === 'sparks' && !isShipKey(secret))
      throw new InputError(`Put the ship's key for ${call} in SPARKS_SECRET, or in the directory`);
    const { largeMailKb, myGrid } = loadSettings(room.database);
    const visit = { myCall: options.myCall, theirCall: call, secret, tally: emptyTally() };
    const isRelay = options.relay ?? (call === WINLINK_SERVER || listed?.protocol === 'winlink');
    let socket;
    try {
      socket = await dial(address);
      if (protocol === 'sparks')
        await exchangeWithGateway(room, socket, {
          ...visit,
          medium: BY_TCP,
          limitBytes: 1000 * (options.limit ?? largeMailKb),
        });
      else {
        const login = await logInByTelnet(socket, options.myCall);
        await exchangeWithWinlink(room, socket, {
          ...visit,
          ...login,
          isCaller: true,
          isRelay,
          grid: myGrid,
          onNotice: console.error,
        });
      }
    } catch (error) {
      console.error(`sparks: ${call}: ${printable(messageOf(error)) || 'it cannot be reached'}`);
      process.exitCode = 1;
    }
    socket?.destroy();
    const counts = { ...visit.tally, queued: room.parcels.waiting(queueFor(false)).length };
    console.log(
      options.json
        ? JSON.stringify(counts)
        : Object.entries(counts)
            .map(([word, count]) => `${count} ${word}`)
            .join(', '),
    );
  });
}

export function register(program: Command): void {
  const mail = program.command('mail').description('queue, list, read and exchange mail');
  const subcommand = (usage: string, description: string): Command =>
    mail
      .command(usage)
      .description(description)
      .option('--data-dir <dir>', 'where the mail is kept', DEFAULT_DATA_DIR)
      .option('--account <name>', 'whose mail', 'master');
  subcommand('queue <file.eml...>', 'put messages in the outbox').option('--json', 'one object a line').action(queue);
  subcommand('list', 'list the mail')
    .option('--folder <name>', FOLDERS.join(', '), oneOf(FOLDERS))
    .option('--json', 'one object a line')
    .action(list);
  subcommand('show', 'print a mail')
    .argument('<id>', 'from list', integerFrom(1, 2 ** 50))
    .option('--raw', 'as an .eml file')
    .action(show);
  subcommand('exchange', 'send and fetch over the internet; the key or password is SPARKS_SECRET')
    .argument('<url>', 'sparks+tcp://HOST:PORT/CALL or winlink+tcp://HOST:PORT/CALL', linkIn)
    .requiredOption('--my-call <call>', 'our call sign', mailCall)
    .option('--relay', 'the Winlink station takes mail for anyone, as WL2K does')
    .option(
      '--limit <kB>',
      'larger mail waits at a Sparks gateway (default: as in the settings)',
      integerFrom(1, 30_000),
    )
    .option('--json', 'print the counts as an object')
    .action(exchange);
}
