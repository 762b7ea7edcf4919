// A mailbox in memory, and streams to run B2F over.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Duplex } from 'node:stream';
import { setImmediate as pause } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Random } from '../../src-main/dsp/random.ts';
import { composeMail } from '../../src-main/mail/message/compose.ts';
import { parseMail } from '../../src-main/mail/message/parse.ts';
import { exchangeB2f } from '../../src-main/mail/winlink/exchange.ts';
import { winlinkIdOf } from '../../src-main/mail/winlink/letters.ts';
import { answerTelnet, logInByTelnet } from '../../src-main/mail/winlink/telnet.ts';
import { randomBytes } from './links.ts';

const people = (addresses) => addresses.map((address) => ({ name: '', address }));

/** `files` maps names to contents. */
export async function letter({ subject = 'Hello', text = 'Fair winds\n', files = {}, ...addresses } = {}) {
  const { from = 'anna@ship.local', to = ['N0BBB@winlink.org'], cc = [], bcc = [] } = addresses;
  const raw = await composeMail({
    from: people([from])[0],
    to: people(to),
    cc: people(cc),
    subject,
    text,
    dateMs: Date.UTC(2026, 4, 17, 12, 34),
    attachments: Object.entries(files).map(([name, content]) => ({ name, type: '', content: Buffer.from(content) })),
  });
  return { from, to: [...to, ...cc, ...bcc], raw };
}

export function someLetters(name, count) {
  const random = new Random(count);
  const mail = (index) => ({ subject: `${name}${index}`, files: { file: randomBytes(100 * index, random) } });
  return Promise.all(Array.from({ length: count }, (_, index) => letter(mail(index))));
}

/** In the form that `letter` takes. */
export async function contentOf({ raw }) {
  const { subject, text, attachments } = await parseMail(raw);
  const files = Object.fromEntries(attachments.map(({ name, content }) => [name, content]));
  return { subject, text: text.replaceAll('\r\n', '\n').trimEnd(), files };
}

export function memoryMailbox(name, letters = []) {
  const mailbox = {
    queue: letters.map((each, key) => ({ key, letter: each, isUrgent: false, seed: `${name} ${key}` })),
    sentKeys: [],
    refusals: [],
    /** A list, so that a mail stored twice shows. */
    inbox: [],
    reports: [],
    notices: [],
    outgoing: () => mailbox.queue,
    willSend: (key) => mailbox.queue.some((queued) => queued.key === key),
    sent: (key) => {
      mailbox.sentKeys.push(key);
      mailbox.queue = mailbox.queue.filter((queued) => queued.key !== key);
    },
    refused(key, reason) {
      mailbox.refusals.push({ key, reason });
      mailbox.queue = mailbox.queue.filter((queued) => queued.key !== key);
    },
    has: (mid) => mailbox.inbox.some((stored) => stored.mid === mid),
    store: async (mid, stored) => void mailbox.inbox.push({ mid, ...stored }),
    progress: (report) => mailbox.reports.push(report),
    notice: (text) => mailbox.notices.push(text),
    contents: async () =>
      (await Promise.all(mailbox.inbox.map(contentOf))).toSorted((a, b) => a.subject.localeCompare(b.subject)),
  };
  return mailbox;
}

/** Two ends of a link that is lost once `limitBytes` have crossed it. `written` has what each end has sent. */
function cutLink(limitBytes) {
  const written = [[], []];
  let leftBytes = limitBytes;
  const ends = [0, 1].map(
    (side) =>
      new Duplex({
        read() {},
        write(chunk, _, done) {
          const part = chunk.subarray(0, leftBytes);
          written[side].push(part);
          if (leftBytes > 0) ends[1 - side].push(part);
          leftBytes -= part.length;
          if (leftBytes === 0) for (const end of ends) end.push(null);
          done();
        },
        final(done) {
          ends[1 - side].push(null);
          done();
        },
      }),
  );
  return { ends, written };
}

/** N0AAA calls N0BBB. Gives each one's `error`, if it had one, and the bytes that it `said`. */
export function exchangeBetween(caller, answerer, limitBytes = Infinity) {
  const { ends, written } = cutLink(limitBytes);
  const stations = [
    { myCall: 'N0AAA', isCaller: true, ...caller },
    { myCall: 'N0BBB', isCaller: false, ...answerer },
  ];
  return Promise.all(
    stations.map(async (options, side) => {
      const error = await exchangeB2f(ends[side], options).catch((failure) => failure);
      ends[side].end();
      return { error, said: Buffer.concat(written[side]) };
    }),
  );
}

/** N0AAA calls a station that sends these lines and bytes, whatever it is told, and hangs up. */
export async function exchangeWithScript(script, options) {
  const written = [];
  const stream = new Duplex({
    read() {},
    write(chunk, _, done) {
      written.push(chunk);
      done();
    },
  });
  for (const part of script) stream.push(typeof part === 'string' ? `${part}\r` : part);
  stream.push(null);
  const error = await exchangeB2f(stream, { myCall: 'N0AAA', isCaller: true, ...options }).catch((failure) => failure);
  return { error, said: Buffer.concat(written).toString('latin1') };
}

/** In each trial two stations lose their link twice, at seeded bytes, and then finish. */
export async function cutExchanges(trialCount, seed) {
  const random = new Random(seed);
  const letters = [await someLetters('a', 6), await someLetters('b', 2)];
  const contents = await Promise.all(letters.map((each) => Promise.all(each.map(contentOf))));
  const mailboxes = () => letters.map((each, side) => memoryMailbox(side, each));
  const meet = ([a, b], limitBytes) => exchangeBetween({ mailbox: a }, { mailbox: b }, limitBytes);
  const totalBytes = Buffer.concat((await meet(mailboxes())).map(({ said }) => said)).length;
  const result = { faults: [], wasEverUnconfirmed: false };
  for (let trial = 0; trial < trialCount; trial++) {
    const both = mailboxes();
    for (const [side, mailbox] of both.entries()) {
      const { sent, store } = mailbox;
      mailbox.store = (mid, stored) => pause().then(() => store(mid, stored));
      mailbox.sent = (key) => {
        if (!both[1 - side].has(winlinkIdOf(`${side} ${key}`))) result.faults.push(`${trial}: marked sent too early`);
        sent(key);
      };
    }
    for (const share of [1, 0.3]) {
      await meet(both, Math.floor(random.between(0, share * totalBytes)));
      result.wasEverUnconfirmed ||= both[0].sentKeys.length < both[1].inbox.length;
    }
    await meet(both);
    for (const [side, { sentKeys }] of both.entries()) {
      if (sentKeys.length !== letters[side].length) result.faults.push(`${trial}: not each marked sent once`);
      if (!isDeepStrictEqual(await both[1 - side].contents(), contents[side]))
        result.faults.push(`${trial}: not each arrived once and whole`);
    }
  }
  return result;
}

/** So that a stall fails its test, and Pat is stopped. */
const impatient = (socket) => socket.setTimeout(30_000, () => socket.destroy(new Error('Stalled')));

export async function callPat(pat, options) {
  const socket = impatient(connect(await pat.listen(), '127.0.0.1'));
  try {
    const login = await logInByTelnet(socket, 'N0AAA');
    await exchangeB2f(socket, { myCall: 'N0AAA', theirCall: 'N0BBB', isCaller: true, ...login, ...options });
  } finally {
    socket.destroy();
  }
}

export async function answerPat(pat, options) {
  await using server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const left = pat.connect(server.address().port, 'N0AAA');
  const socket = impatient((await once(server, 'connection'))[0]);
  try {
    await exchangeB2f(socket, { myCall: 'N0AAA', isCaller: false, ...(await answerTelnet(socket)), ...options });
  } finally {
    socket.destroy();
    await left;
  }
}
