// Ships and a gateway in memory, and a link between them that can be cut, recorded and tampered with.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { Duplex } from 'node:stream';
import { PostOffice, queueOf } from '../../src-main/mail/gateway/post-office.ts';
import { Switchboard } from '../../src-main/mail/gateway/switchboard.ts';
import { parseMail } from '../../src-main/mail/message/parse.ts';
import { Mailroom } from '../../src-main/mail/on-board/mailroom.ts';
import { emptyTally, exchangeWithGateway } from '../../src-main/mail/on-board/sparks-exchange.ts';
import { byRadio } from '../../src-main/mail/transfer/channel.ts';
import { newKey } from '../../src-main/mail/transfer/handshake.ts';
import { emptyDatabase } from '../../src-main/store/database.ts';
import { LAUNCHER, start } from './programs.ts';
import { letter } from './winlink.ts';

export const DOMAIN = 'gate.example';
export const AT_SEA = byRadio('maritime');

/** `flights` has what was sent between changeovers. `alter` is given each chunk and its side, and returns what arrives. */
export function linkPair({ cutAt = Infinity, alter = (chunk, _side) => chunk } = {}) {
  const flights = [];
  let leftBytes = cutAt;
  const ends = [0, 1].map(
    (side) =>
      new Duplex({
        allowHalfOpen: false,
        read() {},
        write(chunk, _, done) {
          const part = chunk.subarray(0, leftBytes);
          if (flights.at(-1)?.side !== side) flights.push({ side, bytes: Buffer.alloc(0) });
          flights.at(-1).bytes = Buffer.concat([flights.at(-1).bytes, part]);
          if (leftBytes > 0) ends[1 - side].push(alter(Buffer.from(part), side));
          leftBytes -= part.length;
          if (leftBytes === 0) for (const end of ends) end.push(null);
          setImmediate(done);
        },
        final(done) {
          ends[1 - side].push(null);
          done();
        },
        destroy(error, done) {
          ends[1 - side].push(null);
          done(error);
        },
      }),
  );
  const said = (side) => Buffer.concat(flights.filter((flight) => flight.side === side).map(({ bytes }) => bytes));
  return { ends, flights, said, totalBytes: () => said(0).length + said(1).length };
}

export function openShore({ call = 'C0AST', destinations = [], database = emptyDatabase() } = {}) {
  const office = new PostOffice(database, DOMAIN);
  const log = [];
  return {
    call,
    office,
    log,
    switchboard: new Switchboard(office, destinations, (line) => log.push(line)),
    /** From the internet. */
    take: async (mail) =>
      office.fromInternet(await letter({ from: 'ann@shore.example', to: [`tern@${DOMAIN}`], ...mail })),
    waiting: (ship = 'WDA1234') => office.parcels.waiting(queueOf(ship)),
    /** What it has for the internet, in the order in which it came. */
    outbound: () =>
      Promise.all(
        office.outbound
          .due(Number.MAX_SAFE_INTEGER)
          .toSorted((a, b) => a.id - b.id)
          .map(async ({ id, from, to }) => ({
            envelope: { from, to },
            raw: office.outbound.raw(id),
            ...(await parseMail(office.outbound.raw(id))),
          })),
      ),
  };
}

export function openShip(shores, { call = 'WDA1234', name = 'tern', trackTo = null, database = emptyDatabase() } = {}) {
  const room = new Mailroom(database);
  const key = newKey();
  for (const { office } of [shores].flat()) office.ships.save({ call, name, key, trackTo });
  return {
    call,
    key,
    room,
    post: async (mail, posting = {}, accountId = 1) =>
      room.post(accountId, await letter({ to: ['ann@shore.example'], ...mail }), posting),
    subjects: (folder, accountId = 1) => room.mails.all(accountId, folder).map(({ subject }) => subject),
    read: (folder, accountId = 1) =>
      Promise.all(room.mails.all(accountId, folder).map(({ id }) => parseMail(room.mails.content(id)))),
  };
}

export async function meet(ship, shore, { medium = AT_SEA, shoreMedium = medium, cutAt, alter, ...visit } = {}) {
  const link = linkPair({ cutAt, alter });
  const answered = shore.switchboard.answer(link.ends[1], shoreMedium);
  const tally = emptyTally();
  const names = { myCall: ship.call, theirCall: shore.call, secret: ship.key };
  const error = await exchangeWithGateway(ship.room, link.ends[0], { ...names, medium, tally, ...visit }).catch(
    (failure) => failure,
  );
  link.ends[0].destroy();
  await answered;
  return { ...link, error, tally };
}

export const SHORT_MAILS = [
  ['Noon position', 'We are 240 miles west of Horta and making six knots. The wind has backed to the southwest.'],
  ['Spare parts', 'Please order two impellers and a belt for the generator, and have them sent to the marina office.'],
  ['Happy birthday', 'Thinking of you today from the middle of the ocean. We will celebrate properly when I am home.'],
  ['Crew change', 'The second engineer leaves at the next port. His relief needs a hotel for one night, and a taxi.'],
  ['Arrival', 'We expect to reach the pilot station on Thursday at 0600. Draught is 7.2 metres, on an even keel.'],
  ['Insurance', 'Could you ask whether the policy covers us south of the Canaries? The certificate does not say.'],
  [
    'Dolphins',
    'About forty of them stayed under the bow for an hour at sunrise. The children are still talking about it.',
  ],
  ['Fuel', 'We have 310 litres left, enough for four days of motoring. No need to worry, but I wanted you to know.'],
  ['Re: the roof', 'Yes, go ahead with the cheaper offer. The key to the shed is with the neighbours.'],
  [
    'Weather',
    'The front passed during the night with gusts of 35 knots. One reef line chafed through; all else is well.',
  ],
].map(([subject, text]) => ({ subject, text: `${text}\n` }));

export const curl = (args, input = '') =>
  new Promise((resolve) => {
    const child = execFile('curl', ['--silent', '--show-error', '--noproxy', '*', ...args], (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });

/** `sparks gateway` on ports of its own choosing, for `await using`. Its relay is a closed port unless one is given. */
export async function startGateway(dataDir, args = []) {
  const usual = ['--domain', DOMAIN, '--listen', 0, '--smtp', 0, '--relay', 'smtp://127.0.0.1:1'];
  const child = start(process.execPath, [LAUNCHER, 'gateway', '--data-dir', dataDir, ...usual, ...args], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const [line] = await Promise.race([once(child.stdout, 'data'), child.exited]);
  const [port, smtpPort] = Array.from(String(line).matchAll(/:(\d+)/g), (match) => Number(match[1]));
  if (smtpPort === undefined) throw new Error(`The gateway did not start: ${log}`);
  return Object.assign(child, { port, smtpPort, url: `sparks+tcp://127.0.0.1:${port}/C0AST`, log: () => log });
}
