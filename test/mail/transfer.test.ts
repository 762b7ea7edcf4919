import { describe, expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { Drafts } from '../../src-main/mail/on-board/drafts.ts';
import { Folders } from '../../src-main/mail/on-board/folders.ts';
import { byRadio } from '../../src-main/mail/transfer/channel.ts';
import { newKey } from '../../src-main/mail/transfer/handshake.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { randomBytes } from '../support/links.ts';
import { AT_SEA, DOMAIN, linkPair, meet, openShip, openShore, SHORT_MAILS } from '../support/mail.ts';

const noise = (length, seed = 1) => Buffer.from(randomBytes(length, new Random(seed)));
const subjectsOf = async (shore) => (await shore.outbound()).map(({ subject }) => subject);

function pair(options) {
  const shore = openShore();
  return { shore, ship: openShip(shore, options) };
}

test('mail crosses both ways in three changeovers, whole, and each account is charged its own', async () => {
  const { ship, shore } = pair();
  await ship.room.accounts.save({ name: 'anna', fullName: 'Anna', password: 'secret!' });
  await ship.post({ subject: 'Привет 你好', files: { 'a.bin': noise(3000) } }, {}, 2);
  await shore.take({ subject: 'For Anna', to: [`WDA1234+Anna@${DOMAIN}`], files: { 'b.bin': noise(2000) } });
  await shore.take({ subject: 'For nobody', to: [`tern+ghost@${DOMAIN}`] });
  const { error, flights, tally } = await meet(ship, shore);
  expect([error, flights.length - 1, tally]).toEqual([undefined, 3, { sent: 1, received: 2, refused: 0, offered: 0 }]);
  expect(await shore.outbound()).toMatchObject([
    { subject: 'Привет 你好', from: { address: `tern+anna@${DOMAIN}` }, attachments: [{ content: noise(3000) }] },
  ]);
  expect(await ship.read('inbox', 2)).toMatchObject([{ subject: 'For Anna', attachments: [{ content: noise(2000) }] }]);
  expect([ship.subjects('inbox'), ship.subjects('sent', 2), shore.waiting()]).toEqual([
    ['For nobody'],
    ['Привет 你好'],
    [],
  ]);
  const [master, anna] = ship.room.accounts.list();
  expect([master.sentBytes, Math.round(anna.sentBytes / 1000), Math.round(anna.receivedBytes / 1000)]).toEqual([
    0, 3, 2,
  ]);
});

test('a 20 kB attachment costs under 5 % more, with its headers and the handshake', async () => {
  const { ship, shore } = pair();
  await ship.post({ files: { 'photo.jpg': noise(20_000) } });
  expect((await meet(ship, shore)).totalBytes()).toBeLessThan(21_000);
});

test('an alert goes first, then urgent mail, then the small in the order written; the gateway waits for them', async () => {
  const { ship, shore } = pair();
  await shore.take({ files: { big: noise(9000) } });
  await ship.post({ subject: 'large', files: { big: noise(9000) } });
  await ship.post({ subject: 'first', text: noise(900).toString('hex') });
  await ship.post({ subject: 'second' });
  await ship.room.post(1, { raw: Buffer.from('To: ann@shore.example\r\nSubject: urgent\r\nX-Priority: 1\r\n\r\nNow') });
  await ship.post({ subject: 'alert' }, { isAlert: true });
  const { flights } = await meet(ship, shore);
  expect(await subjectsOf(shore)).toEqual(['alert', 'urgent', 'first', 'second', 'large']);
  expect([flights[1].bytes.length < 100, ship.subjects('inbox').length]).toEqual([true, 1]);
});

test('a mail written during a long one overtakes it, and the long one is not begun again', async () => {
  const { ship, shore } = pair();
  await ship.post({ subject: 'long', files: { big: noise(150_000) } });
  let posted;
  const link = await meet(ship, shore, { onProgress: () => (posted ??= ship.post({ subject: 'short' })) });
  expect(await subjectsOf(shore)).toEqual(['short', 'long']);
  expect(link.totalBytes()).toBeLessThan(156_000);
});

test.each([0, 1])('after a break, only the record that was cut is sent again (side %i sends)', async (side) => {
  const { ship, shore } = pair();
  await (side === 0 ? ship.post : shore.take)({ files: { big: noise(25_000) } });
  const links = [
    await meet(ship, shore, { cutAt: 9500 }),
    await meet(ship, shore, { cutAt: 9500 }),
    await meet(ship, shore),
  ];
  const [{ attachments }] = side === 0 ? await shore.outbound() : await ship.read('inbox');
  expect(attachments[0].content.equals(noise(25_000))).toBe(true);
  expect(links.reduce((total, link) => total + link.totalBytes(), 0)).toBeLessThan(26_000 + 2 * 1250);
});

test('cut at 200 seeded points, each mail arrives once and whole, and none is marked sent before it has', async () => {
  const random = new Random(7);
  let unconfirmed = 0;
  for (let trial = 0; trial < 50; trial++) {
    const { ship, shore } = pair();
    const sizes = [0, 700, 2500];
    for (const size of sizes) await ship.post({ subject: `up ${size}`, files: { file: noise(size) } });
    for (const size of sizes) await shore.take({ subject: `down ${size}`, files: { file: noise(size) } });
    for (const reach of [9000, 5000, 2000, 500]) {
      await meet(ship, shore, {
        cutAt: Math.floor(random.between(0, reach)),
        medium: trial % 2 ? AT_SEA : byRadio('amateur'),
      });
      const ashore = await subjectsOf(shore);
      expect(ashore).toEqual(expect.arrayContaining(ship.subjects('sent')));
      expect(ship.subjects('inbox').length + shore.waiting().length).toBeGreaterThanOrEqual(3);
      unconfirmed += ashore.length - ship.subjects('sent').length;
    }
    expect((await meet(ship, shore)).error).toBeUndefined();
    for (const mails of [await shore.outbound(), await ship.read('inbox')])
      expect(mails.map(({ attachments }) => attachments[0].content.toString('hex')).toSorted()).toEqual(
        sizes.map((size) => noise(size).toString('hex')),
      );
    expect([ship.subjects('outbox'), shore.waiting()]).toEqual([[], []]);
  }
  expect(unconfirmed).toBeGreaterThan(0);
});

test('a mail that one gateway may have is not given to another, nor taken back without a warning', async () => {
  const shores = [openShore(), openShore({ call: 'OTHER' })];
  const ship = openShip(shores);
  const id = await ship.post({ subject: 'once' });
  await meet(ship, shores[0], {
    alter: (chunk, side) => (side === 1 && shores[0].office.outbound.due(1).length > 0 ? chunk.fill(0) : chunk),
  });
  await meet(ship, shores[1]);
  expect([await subjectsOf(shores[0]), await subjectsOf(shores[1]), ship.subjects('outbox')]).toEqual([
    ['once'],
    [],
    ['once'],
  ]);
  await expect(new Drafts(ship.room, 1).recall(id, false)).rejects.toThrow('C0AST may have that mail already');
  await meet(ship, shores[0]);
  expect([await subjectsOf(shores[0]), ship.subjects('sent')]).toEqual([['once'], ['once']]);
});

test('pieces that went bad on the disk are sent again; a mail that is bad at its source is refused, and its writer told', async () => {
  const { ship, shore } = pair();
  await ship.post({ subject: 'mended', files: { big: noise(5000) } });
  await meet(ship, shore, { cutAt: 3000 });
  shore.office.database.exec('UPDATE pieces SET bytes = zeroblob(length(bytes)) WHERE start > 0');
  await meet(ship, shore);
  await ship.post({ subject: 'rotten' });
  ship.room.database.exec('UPDATE parcel_contents SET bytes = zeroblob(length(bytes))');
  await meet(ship, shore);
  expect([await subjectsOf(shore), ship.subjects('inbox')]).toEqual([['mended'], ['Not sent: rotten']]);
  expect(ship.room.mails.all(1, 'outbox')).toMatchObject([
    { problem: expect.stringContaining('does not match its hash') },
  ]);
});

test('a gateway that cannot store a mail does not acknowledge it', async () => {
  const { ship, shore } = pair();
  await ship.post({ subject: 'kept' });
  shore.office.database.exec(`CREATE TRIGGER full BEFORE INSERT ON uplink BEGIN SELECT raise(FAIL, 'disk full'); END`);
  expect([(await meet(ship, shore)).error, ship.subjects('outbox')]).toEqual([expect.any(Error), ['kept']]);
  shore.office.database.exec('DROP TRIGGER full');
  await meet(ship, shore);
  expect([await subjectsOf(shore), ship.subjects('sent')]).toEqual([['kept'], ['kept']]);
});

describe('large mail', () => {
  async function offered() {
    const { ship, shore } = pair();
    await shore.take({ subject: 'Holiday photos', files: { big: noise(8000) } });
    const call = () => meet(ship, shore, { limitBytes: 5000 });
    const link = await call();
    const [offer] = ship.room.mails.all(1, 'inbox');
    return { ship, shore, call, link, offer, folders: new Folders(ship.room, 1) };
  }

  test('waits ashore, is offered once with its sender, subject and size, and comes when asked for', async () => {
    const { ship, call, link, offer, folders } = await offered();
    expect(offer).toMatchObject({
      offer: 'offered',
      subject: 'Holiday photos',
      from: { address: 'ann@shore.example' },
    });
    expect([Math.round(offer.sizeBytes / 1000), link.totalBytes() < 300, (await call()).tally.offered]).toEqual([
      8,
      true,
      0,
    ]);
    folders.answerOffer(offer.id, true);
    expect((await call()).flights.length - 1).toBe(2);
    expect(await ship.read('inbox')).toMatchObject([{ attachments: [{ content: noise(8000) }] }]);
  });

  test('that is declined goes back to its sender', async () => {
    const { ship, shore, call, offer, folders } = await offered();
    folders.remove([offer.id]);
    await call();
    expect([ship.subjects('inbox'), shore.waiting()]).toEqual([[], []]);
    expect(await shore.outbound()).toMatchObject([
      { envelope: { from: '', to: ['ann@shore.example'] }, text: expect.stringContaining('declined') },
    ]);
  });

  test('that has waited 60 days goes back too, and the ship learns that it is gone', async () => {
    const { ship, shore, call, offer, folders } = await offered();
    await shore.office.expire(Date.now() + 59 * DAY_MS);
    expect(shore.waiting()).toHaveLength(1);
    await shore.office.expire(Date.now() + 61 * DAY_MS);
    folders.answerOffer(offer.id, true);
    await call();
    expect([await subjectsOf(shore), ship.room.mails.find(offer.id).offer]).toEqual([
      ['Not delivered: Holiday photos'],
      'gone',
    ]);
  });
});

describe('security', () => {
  const SECRET = noise(400, 5);
  const FIX = { latitude: -33.8568, longitude: 151.2153, atMs: Date.UTC(2026, 0, 1) };

  test.each([
    ['maritime', false],
    ['amateur', true],
  ])('in the %s service, a listener can read the mail: %s', async (service, isReadable) => {
    const { ship, shore } = pair();
    await ship.post({});
    const packed = ship.room.parcels.content(1);
    expect((await meet(ship, shore, { medium: byRadio(service) })).said(0).includes(packed)).toBe(isReadable);
  });

  test.each([
    [{ secret: newKey() }, 'does not know this call sign with this key'],
    [{ myCall: 'NOBODY' }, 'does not know this call sign with this key'],
    [{ medium: byRadio('amateur'), shoreMedium: AT_SEA }, 'different services'],
    [{ medium: AT_SEA, shoreMedium: byRadio('amateur') }, 'different services'],
    [{ alter: (chunk, side) => (side === 0 ? chunk.fill(9, 2, 3) : chunk) }, 'another version'],
  ])('%o is refused', async (options, complaint) => {
    const { ship, shore } = pair();
    await Promise.all([ship.post({}), shore.take({})]);
    expect((await meet(ship, shore, options)).error.message).toContain(complaint);
    expect([await shore.outbound(), ship.subjects('inbox')]).toEqual([[], []]);
  });

  test.each(['maritime', 'amateur'])('no altered bit is taken in the %s service', async (service) => {
    const random = new Random(3);
    for (let trial = 0; trial < 40; trial++) {
      const { ship, shore } = pair();
      await Promise.all([ship.post({ files: { a: SECRET } }), shore.take({ files: { a: SECRET } })]);
      let untilFlip = Math.floor(random.between(0, 1100));
      const alter = (chunk) => {
        if (untilFlip >= 0 && untilFlip < chunk.length) chunk[untilFlip] ^= 1 << (trial % 8);
        untilFlip -= chunk.length;
        // A length that has grown would wait for ever on a link with no time limit.
        return untilFlip < 0 ? Buffer.concat([chunk, Buffer.alloc(3000)]) : chunk;
      };
      expect((await meet(ship, shore, { medium: byRadio(service), alter })).error).toBeInstanceOf(Error);
      expect(await shore.outbound()).toEqual([]);
    }
  });

  test.each(['maritime', 'amateur'])(
    'a replay of either side is refused in the %s service, and changes nothing',
    async (service) => {
      const medium = byRadio(service);
      const { ship, shore } = pair();
      await Promise.all([ship.post({}), shore.take({})]);
      const recorded = await meet(ship, shore, { medium, fix: FIX });
      expect(shore.office.ships.track(ship.call)).toEqual([FIX]);
      // With no receipts, only the handshake stands in the way.
      shore.office.database.exec('DELETE FROM receipts; DELETE FROM uplink; DELETE FROM tracks');
      ship.room.database.exec('DELETE FROM receipts; DELETE FROM mails');
      const { ends } = linkPair();
      ends[0].resume().write(recorded.said(0));
      await shore.switchboard.answer(ends[1], medium);
      expect([shore.log.at(-1), await shore.outbound(), shore.office.ships.track(ship.call)]).toEqual([
        expect.stringContaining('replayed'),
        [],
        [],
      ]);
      const impostor = { ...shore, switchboard: { answer: (stream) => stream.resume().write(recorded.said(1)) } };
      expect([(await meet(ship, impostor, { medium })).error.message, ship.subjects('inbox')]).toEqual([
        'The gateway does not hold this key',
        [],
      ]);
    },
  );
});

test('ten short mails need three changeovers', async () => {
  const { ship, shore } = pair();
  for (const mail of SHORT_MAILS) await ship.post(mail);
  expect([(await meet(ship, shore)).flights.length - 1, await subjectsOf(shore)]).toEqual([
    3,
    SHORT_MAILS.map(({ subject }) => subject),
  ]);
});
