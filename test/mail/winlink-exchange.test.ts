import { duplexPair, Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { ByteReader } from '../../src-main/mail/byte-reader.ts';
import { loginResponse } from '../../src-main/mail/winlink/greeting.ts';
import { compress, crcOfFile } from '../../src-main/mail/winlink/lzhuf.ts';
import { writeProposals } from '../../src-main/mail/winlink/proposals.ts';
import { answerTelnet, logInByTelnet } from '../../src-main/mail/winlink/telnet.ts';
import { randomBytes } from '../support/links.ts';
import {
  contentOf,
  cutExchanges,
  exchangeBetween,
  exchangeWithScript,
  letter,
  memoryMailbox,
  someLetters,
} from '../support/winlink.ts';

const GREETING = ';FW: N0BBB\r[WL2K-5.0-B2FWIHJM$]\rCMS>';
const MESSAGE = Buffer.from('Mid: ABC\r\nFrom: N0BBB\r\nTo: N0AAA\r\nSubject: Tnc\r\nBody: 2\r\n\r\nHi');
const FILE = await compress(MESSAGE);
const proposal = (file, mid = 'ABC') => ({ mid, plainBytes: MESSAGE.length, compressedBytes: file.length });
const OFFER = writeProposals([proposal(FILE)]);
const sumOf = (bytes) => bytes.reduce((total, byte) => total + byte, 0);
const transferOf = (file, checksum = -sumOf(file)) =>
  Buffer.of(...Buffer.from('0106546e63003000', 'hex'), 2, file.length, ...file, 4, checksum);

async function script(lines, letters = [], options = {}) {
  const mailbox = memoryMailbox('a', letters);
  return { mailbox, ...(await exchangeWithScript(lines, { mailbox, ...options })) };
}

describe('the greeting', () => {
  test.each([
    ['FOOBAR', '72768415'],
    ['FooBar', '95074758'],
  ])("a challenge is answered for %s as in wl2k-go's vectors", async (password, response) => {
    expect(loginResponse('23753528', password)).toBe(response);
    const lines = ['*** Welcome ***', '[WL2K-5.0-B2FWIHJM$]', ';PQ: 23753528', 'CMS>', 'FQ'];
    const { error, said } = await script(lines, [], { password, theirCall: 'wl2k', grid: 'JO59' });
    expect(error).toBeUndefined();
    expect(said.replace(/Sparks-[\d.]+/, 'S')).toBe(
      `;FW: N0AAA\r[S-B2FHM$]\r;PR: ${response}\r; WL2K DE N0AAA (JO59)\rFF\r`,
    );
  });

  test('a wrong password gets no mail and delivers none', async () => {
    const [a, b] = [memoryMailbox('a', [await letter()]), memoryMailbox('b', [await letter()])];
    const [caller] = await exchangeBetween({ mailbox: a, password: 'wrong' }, { mailbox: b, password: 'right' });
    expect(caller.error.message).toContain('Secure login failed');
    for (const mailbox of [a, b]) expect(mailbox).toMatchObject({ inbox: [], sentKeys: [] });
  });

  test('a call or a grid never becomes a command', async () => {
    for (const options of [{ myCall: 'N0AAA\rFQ' }, { theirCall: 'N0BBB\rFQ' }]) {
      const { error, said } = await script([GREETING], [], options);
      expect([error.message, said]).toEqual([expect.stringContaining('is not a Winlink call'), '']);
    }
    expect((await script([GREETING, 'FQ'], [], { grid: 'JO59\rFQ' })).said).not.toContain('FQ');
  });

  test('the telnet login passes on the call, and refuses what is not one', async () => {
    const [near, far] = duplexPair();
    const [{ theirCall }] = await Promise.all([answerTelnet(near), logInByTelnet(far, 'n0aaa-7')]);
    expect(theirCall).toBe('N0AAA-7');
    const [server, browser] = duplexPair();
    browser.write('GET / HTTP/1.1\r\n');
    await expect(answerTelnet(server)).rejects.toThrow('is not a Winlink call');
  });
});

describe('sending', () => {
  test('proposals have the checksum that Pat gave them', () => {
    expect(writeProposals([{ mid: '7CLTY4YHY5RJ', plainBytes: 3326, compressedBytes: 3364 }])).toEqual([
      'FC EM 7CLTY4YHY5RJ 3326 3364 0',
      'F> F8',
    ]);
  });

  test.each([
    [['FS +', 'FF'], 'sent'],
    [['FS Y', OFFER[0]], 'sent'],
    [['FS H', 'FF'], 'sent'],
    [['FS -'], 'sent'],
    [['FS R', 'FF'], 'refused'],
    [['FS =', 'FF'], 'queued'],
    [['FS E', 'FF'], 'queued'],
    [['FS +'], 'queued'],
    [['FS +', '; one moment'], 'queued'],
    [['FS +', '*** Disk full'], 'queued'],
    [['FS +', 'Failed'], 'queued'],
    [['FS +', 'FQ'], 'queued'],
    [['FS --', 'FF'], 'queued'],
    [['FS !99999', 'FF'], 'queued'],
    [['FF', 'FF'], 'queued'],
  ])('after %j a mail is %s', async (lines, state) => {
    const { mailbox } = await script([GREETING, ...lines], [await letter()]);
    const counts = { sent: mailbox.sentKeys.length, refused: mailbox.refusals.length, queued: mailbox.queue.length };
    expect(counts).toEqual({ sent: 0, refused: 0, queued: 0, [state]: 1 });
  });

  test('a mail with a blind copy is sent only when both are', async () => {
    const letters = [await letter({ bcc: ['x@example.org'] })];
    const after = async (answer) => (await script([GREETING, answer, 'FF'], letters)).mailbox;
    expect((await after('FS +=')).sentKeys).toEqual([]);
    expect((await after('FS -+')).sentKeys).toEqual([0]);
    expect((await after('FS +R')).refusals).toEqual([{ key: 0, reason: 'N0BBB rejected it for SMTP:x@example.org' }]);
  });

  test('an offset is counted from the start of the compressed file', async () => {
    const letters = [await letter({ subject: 'Tnc' })];
    const after = async (answer, head) => {
      const { said } = await script([GREETING, answer, 'FF'], letters);
      const rest = Buffer.from(said.split(head)[1], 'latin1');
      expect(sumOf(rest.subarray(2, -3)) % 256).toBe(4);
      return rest.subarray(2, 2 + rest[1]);
    };
    const whole = await after('FS +', '\x01\x06Tnc\x000\x00');
    expect(await after('FS !100', '\x01\x08Tnc\x00100\x00')).toEqual(whole.subarray(100));
  });

  test('urgent mail goes first and then the smallest; withdrawn and impossible mail stays behind', async () => {
    const a = memoryMailbox('a', [...(await someLetters('a', 4)).toReversed(), { ...(await letter()), to: ['?'] }]);
    a.queue[1].isUrgent = true;
    a.willSend = (key) => key !== 2;
    const b = memoryMailbox('b');
    await exchangeBetween({ mailbox: a }, { mailbox: b });
    expect(await Promise.all(b.inbox.map(contentOf))).toMatchObject(['a2', 'a0', 'a3'].map((subject) => ({ subject })));
    expect(a.refusals).toEqual([{ key: 4, reason: 'Winlink cannot carry the address "?"' }]);
    for (const { reports } of [a, b]) {
      expect(reports).toContainEqual(expect.objectContaining({ subject: 'a3', doneBytes: 0 }));
      expect(reports.at(-1).doneBytes).toBe(reports.at(-1).totalBytes);
    }
  });

  test.each([
    ['[WL2K-5.0-B2FWIHJM$]', ['FF', 'FS -', 'FF']],
    ['[Pat-0.13.1-B2FHM$]', ['FS -', 'FQ']],
  ])('with %s, a block that is all refused is followed by %j', async (sid, lines) => {
    const { error, mailbox } = await script([';FW: N0BBB', sid, '>', 'FS -----', ...lines], await someLetters('a', 6));
    expect([error, mailbox.queue]).toEqual([undefined, []]);
  });
});

describe('receiving', () => {
  test('a message may come byte by byte, after CRLF and comments', async () => {
    const lines = [GREETING, ';PM: N0AAA ABC 60 N0BBB Tnc', ...OFFER].join('\r').replaceAll('\r', '\r\n');
    const bytes = Buffer.concat([Buffer.from(`${lines}\r\n`), transferOf(FILE), Buffer.from('FQ\r\n')]);
    const reader = new ByteReader(Readable.from(Array.from(bytes, (byte) => Buffer.of(byte))));
    const { error, said, mailbox } = await script([], [], { reader });
    expect(error).toBeUndefined();
    expect(said).toMatch(/\rFF\rFS \+\rFF\r$/);
    expect(await mailbox.contents()).toEqual([{ subject: 'Tnc', text: 'Hi', files: {} }]);
  });

  test('a block of count 0 has 256 bytes', async () => {
    const file = Buffer.concat([FILE], 256);
    file.writeUInt16LE(await crcOfFile(file), 0);
    const { error, mailbox } = await script([GREETING, ...writeProposals([proposal(file)]), transferOf(file), 'FQ']);
    expect([error, mailbox.inbox.length]).toEqual([undefined, 1]);
  });

  test('what is too large, doubled or of another kind is left with its sender', async () => {
    const block = writeProposals([{ ...proposal(FILE, 'BIG'), plainBytes: 4e9 }, proposal(FILE), proposal(FILE)]);
    const { said, mailbox } = await script([GREETING, 'FD EM X 9 9 0', ...block.slice(0, -1), 'F>', transferOf(FILE)]);
    expect(said).toContain('\rFS ==+=\r');
    expect(mailbox.inbox).toHaveLength(1);
    expect(mailbox.notices).toEqual([
      'A message is not in B2F form, and stays with the other station',
      'Message BIG is over 18 MB, and stays with the other station',
    ]);
  });

  const often = (lines) => Array.from({ length: 2001 }, () => lines).flat();
  const bomb = Buffer.from(FILE).fill(0xff, 2, 6);
  test.each([
    ['B2F is needed', ['[FBB-5.11-FHM$]', '>']],
    ['asks for the Winlink password of N0AAA', [';PQ: 1', GREETING]],
    ['says "Channel busy"', ['*** Channel busy']],
    ['a line of over 4096 bytes', [Buffer.alloc(5000, 'a')]],
    ['lines came without a command', [GREETING, ...often(';')]],
    ['Too many proposals', [GREETING, ...often(['FD EM X 9 9 0', 'F>'])]],
    ['More than 5 proposals', [GREETING, ...often(OFFER[0])]],
    ['proposals fail their checksum', [GREETING, OFFER[0], 'F> 100']],
    ['cannot be read', [GREETING, 'FC EM ABC -1 5 0', 'F>']],
    ['message fails its checksum', [GREETING, ...OFFER, transferOf(FILE, 1 - sumOf(FILE))]],
    ['fails its CRC', [GREETING, ...OFFER, transferOf(Buffer.from(FILE).fill(0, 10, 20))]],
    ['longer than was proposed', [GREETING, ...OFFER, transferOf(Buffer.concat([FILE, FILE]))]],
    ['shorter than was proposed', [GREETING, ...OFFER, transferOf(FILE.subarray(1))]],
    ['would grow to over 18000000 bytes', [GREETING, ...OFFER, transferOf(bomb)]],
  ])('the exchange ends with: %s', async (words, lines) => {
    const { error, said, mailbox } = await script(lines);
    expect(error.message).toContain(words);
    expect(mailbox.inbox).toEqual([]);
    // To Pat, either letter after its transfer means that we have the mail.
    expect(said).not.toMatch(/FS \+\r[F;]/);
  });
});

describe('two stations', () => {
  test('cut at 30 seeded points, no mail is marked sent before it is stored, and each arrives once', async () => {
    expect(await cutExchanges(15, 5)).toEqual({ faults: [], wasEverUnconfirmed: true });
  });

  test('500 seeded mutations of a session end in order, and store nothing that was altered', async () => {
    const random = new Random(6);
    const letters = [await someLetters('a', 1), await someLetters('b', 1)];
    const contents = await Promise.all(letters.map(([only]) => contentOf(only)));
    const session = await exchangeBetween(...letters.map((each, side) => ({ mailbox: memoryMailbox(side, each) })));
    const endings = new Set();
    for (let trial = 0; trial < 500; trial++) {
      const side = trial % 2;
      const good = session[1 - side].said;
      const at = Math.floor(random.between(0, good.length));
      const inserted = random.pick([
        randomBytes(1, random),
        '\r',
        'FF\r',
        '9999999999',
        '\x02\0',
        '',
        good.subarray(at),
      ]);
      const bytes = Buffer.concat([good.subarray(0, at), Buffer.from(inserted), good.subarray(at + (trial % 3))]);
      const mailbox = memoryMailbox(side, letters[side]);
      const { error } = await exchangeWithScript([bytes], { mailbox, isCaller: side === 0 });
      endings.add(error?.name);
      expect(await mailbox.contents()).toEqual(mailbox.inbox.map(() => contents[1 - side]));
    }
    // A TypeError or a RangeError would be a fault of ours.
    expect(endings).toEqual(new Set([undefined, 'Error', 'B2fError', 'InputError']));
  });
});

test('bytes that came before a stream failed are read, and then its error', async () => {
  const stream = new Readable({ read() {} });
  const reader = new ByteReader(stream);
  stream.push('FF\rF');
  stream.destroy(new Error('The link was lost'));
  await new Promise(setImmediate);
  expect(await reader.readLine(10)).toBe('FF');
  await expect(reader.read(2)).rejects.toThrow('The link was lost');
});
