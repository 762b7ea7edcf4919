import { expect, test } from 'vitest';
import { chanceOf } from '../../src-main/mail/on-board/channel-ranking.ts';
import { EMPTY_DRAFT } from '../../src-shared/mail/mailbox.ts';
import { DAY_MS } from '../../src-shared/time.ts';
import { DOMAIN, meet, openShip, openShore } from '../support/mail.ts';
import { NOON_MS, ON_AIR, openStation, simulateTime } from '../support/stations.ts';

async function onBoard() {
  simulateTime();
  const bench = await openStation(ON_AIR);
  const list = async (folder, session, text) =>
    (await bench.do('mailList', { folder, session, text, limit: 50 })).mails;
  const write = async (fields, session) => {
    const { id } = await bench.do('mailNewDraft', { session });
    await bench.do('mailSaveDraft', { session, id, fields: { ...EMPTY_DRAFT, ...fields } });
    return id;
  };
  const hire = async (name, session) => {
    await bench.do('mailSaveAccount', { session, name, fullName: '', password: `${name}-password` });
    return (await bench.do('mailSignIn', { name, password: `${name}-password` })).session;
  };
  return { ...bench, list, write, hire };
}

test("each account sees only its own mail, and the master's needs its password once it has one", async () => {
  const ship = await onBoard();
  const [anna, ben] = [await ship.hire('anna'), await ship.hire('ben')];
  await ship.do('mailSend', {
    session: anna,
    id: await ship.write({ to: 'ben@ship.local', bcc: 'master@ship.local', subject: 'Déjà vu' }, anna),
  });
  const [mail] = await ship.list('inbox', ben, 'DEJA');
  expect([mail.subject, (await ship.list('sent', anna)).length, (await ship.list('inbox')).length]).toEqual([
    'Déjà vu',
    1,
    1,
  ]);
  expect(ship.station.mailDesk.room.mails.content(mail.id).toString()).not.toMatch(/bcc/i);
  for (const [type, fields] of [
    ['mailRead', { id: mail.id }],
    ['mailDelete', { ids: [mail.id] }],
    ['mailNewDraft', { answering: { id: mail.id, how: 'forward' } }],
  ])
    await expect(ship.do(type, { session: anna, ...fields })).rejects.toThrow('no longer there');
  await expect(ship.hire('carl', anna)).rejects.toThrow('Only the master');
  await expect(
    ship.do('mailSaveAccount', { session: anna, id: 3, name: 'ben', fullName: '', password: 'stolen!' }),
  ).rejects.toThrow('Only the master');
  await ship.do('mailSaveAccount', { id: 3, name: 'ben', fullName: '', password: 'a new one' });
  await ship.do('mailSaveAccount', { id: 1, name: 'master', fullName: '', password: 'captain' });
  for (const session of [undefined, ben, 'guess']) await expect(ship.list('inbox', session)).rejects.toThrow('Sign in');
});

test('there are 255 crew accounts at most', async () => {
  const ship = await onBoard();
  const add = ship.station.database.prepare(`INSERT INTO mail_accounts (name, full_name) VALUES (?, '')`);
  ship.station.database.transaction(() => Array.from({ length: 254 }, (_, index) => add.run(`crew${index}`)))();
  await ship.hire('last');
  await expect(ship.hire('extra')).rejects.toThrow('at most 255');
});

test.each([
  ['', 'no recipient'],
  ['ann', '"ann" is not a mail address'],
  ['ghost@ship.local', 'no account on board'],
  [Array.from({ length: 101 }, (_, index) => `a${index}@b.example`).join(), 'at most 100'],
])('a draft to %j is refused, and kept', async (to, complaint) => {
  const ship = await onBoard();
  await expect(ship.do('mailSend', { id: await ship.write({ to }) })).rejects.toThrow(complaint);
  expect([(await ship.list('drafts')).length, await ship.list('outbox')]).toEqual([1, []]);
});

test('Send pressed twice sends once; the mail can be taken back whole; and typed text makes no header', async () => {
  const ship = await onBoard();
  const fields = {
    to: 'Ann <ann@shore.example>',
    bcc: 'bob@shore.example',
    subject: 'Hi\r\nX-Evil: 1',
    text: 'Ahoy\n',
    isUrgent: true,
  };
  const id = await ship.write(fields);
  await Promise.allSettled([ship.do('mailSend', { id }), ship.do('mailSend', { id })]);
  const outbox = await ship.list('outbox');
  expect([outbox.length, ship.station.state.mail.queued]).toEqual([1, 1]);
  expect(ship.station.mailDesk.room.mails.content(outbox[0].id).toString()).not.toMatch(/^X-Evil/m);
  expect(await ship.do('mailContacts')).toEqual([
    { name: 'Ann', address: 'ann@shore.example' },
    { name: '', address: 'bob@shore.example' },
  ]);
  expect((await ship.do('mailRecall', { id: outbox[0].id })).fields).toEqual({
    ...fields,
    cc: '',
    subject: 'Hi X-Evil: 1',
  });
  expect([ship.rows('parcels'), ship.rows('parcel_contents')]).toEqual([[], []]);
});

test('a deleted mail waits in the trash, and goes back where it was', async () => {
  const ship = await onBoard();
  const ids = [await ship.write({ subject: 'Half done' })];
  await ship.do('mailDelete', { ids });
  expect([(await ship.list('trash')).length, await ship.list('drafts')]).toEqual([1, []]);
  await ship.do('mailRestore', { ids });
  expect((await ship.do('mailReadDraft', { id: ids[0] })).fields.subject).toBe('Half done');
  await ship.do('mailDelete', { ids });
  await ship.do('mailDelete', { ids });
  expect([ship.rows('mails'), ship.rows('mail_contents')]).toEqual([[], []]);
});

test('a gateway lets a ship send only as itself, carries mail between ships, and bounces what is for none', async () => {
  const shore = openShore();
  const [tern, skua] = [openShip(shore), openShip(shore, { call: 'DLAL', name: 'skua' })];
  await tern.post({
    from: `skua@${DOMAIN}`,
    subject: 'Forged',
    to: ['ann@shore.example', `dlal@${DOMAIN}`, `wreck@${DOMAIN}`],
    cc: ['master@ship.local'],
  });
  for (const ship of [tern, skua]) await meet(ship, shore);
  expect(await shore.outbound()).toMatchObject([
    {
      envelope: { from: `tern@${DOMAIN}`, to: ['ann@shore.example'] },
      from: { address: `tern@${DOMAIN}` },
      cc: [{ address: `tern@${DOMAIN}` }],
    },
  ]);
  expect(await skua.read('inbox')).toMatchObject([{ from: { address: `tern@${DOMAIN}` } }]);
  expect(tern.subjects('inbox')).toEqual(['Forged', 'Not delivered: Forged']);
});

test('mail that a server sends twice is kept once, and crosses without the headers of its journey', async () => {
  const shore = openShore();
  const ship = openShip(shore);
  for (const hop of ['a', 'b']) {
    const raw = Buffer.from(
      `Received: by ${hop}\r\nDKIM-Signature: x\r\nMessage-ID: <1@x>\r\nSubject: Once\r\n\r\nText\r\n`,
    );
    await shore.office.fromInternet({ from: 'ann@shore.example', to: [`tern@${DOMAIN}`, 'victim@else.example'], raw });
  }
  await meet(ship, shore);
  expect([
    (await ship.read('inbox')).map(({ headers }) => [...headers.keys()].toSorted()),
    await shore.outbound(),
  ]).toEqual([[['message-id', 'subject']], []]);
});

test("a ship's track is kept, and each new position forwarded", async () => {
  const shore = openShore();
  const ship = openShip(shore, { trackTo: 'owner@shore.example' });
  const fix = { latitude: 48.1173, longitude: -11.5167, atMs: NOON_MS };
  for (const each of [fix, fix, null]) await meet(ship, shore, { fix: each });
  expect(shore.office.ships.track(ship.call)).toEqual([fix]);
  expect(await shore.outbound()).toMatchObject([
    { envelope: { to: ['owner@shore.example'] }, text: expect.stringContaining("48°07.04'N 011°31.00'W") },
  ]);
});

test('a channel is judged by the time of day, then by what it did at this hour, then by what has just been heard', () => {
  const best = (nowMs, reports = [], longitude = 0) =>
    [4e6, 12e6].toSorted(
      (a, b) =>
        chanceOf({ call: 'C', dialHz: b }, reports, nowMs, longitude) -
        chanceOf({ call: 'C', dialHz: a }, reports, nowMs, longitude),
    )[0];
  const report = (dialHz, kind, agoMs, snrDb = null) => ({ call: 'C', dialHz, kind, utcMs: NOON_MS - agoMs, snrDb });
  expect([best(NOON_MS), best(NOON_MS + DAY_MS / 2), best(NOON_MS, [], 180)]).toEqual([12e6, 4e6, 4e6]);
  const history = (agoMs) => [report(4e6, 'linked', agoMs), report(12e6, 'failed', agoMs)];
  expect([best(NOON_MS, history(DAY_MS)), best(NOON_MS, history(DAY_MS / 2))]).toEqual([4e6, 12e6]);
  expect([15, -5].map((snrDb) => best(NOON_MS, [...history(DAY_MS), report(12e6, 'beacon', 60_000, snrDb)]))).toEqual([
    12e6, 4e6,
  ]);
});
