// The station's mail on real time and loopback: the crew's programs, the internet route, the alert and the GPS.
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { serveTcp } from '../../src-main/mail/tcp.ts';
import { BY_TCP } from '../../src-main/mail/transfer/channel.ts';
import { curl, DOMAIN, openShip, openShore } from '../support/mail.ts';
import { openPat } from '../support/pat.ts';
import { freePort, lacks } from '../support/programs.ts';
import { ON_AIR, openStation } from '../support/stations.ts';

const poll = (read) => expect.poll(read, { timeout: 20_000 });

async function onTheInternet(settings = {}, destinations = []) {
  const shore = openShore({ destinations });
  const server = await serveTcp(
    { host: '127.0.0.1', port: 0 },
    (socket) => void shore.switchboard.answer(socket, BY_TCP),
  );
  onTestFinished(() => server.close());
  const ship = await openStation({
    ...ON_AIR,
    service: 'maritime',
    shipCall: 'WDA1234',
    shipName: 'Tern',
    ...settings,
  });
  const coast = {
    call: 'C0AST',
    name: '',
    selcal: '',
    protocol: 'sparks',
    address: `127.0.0.1:${server.port}`,
    channels: [],
  };
  await ship.do('mailSaveCoast', { coast, secret: openShip(shore).key });
  return { ship, shore };
}

test.skipIf(lacks('curl'))(
  "a crew member's own program sends by SMTP and fetches by POP3, and nothing is keyed",
  async () => {
    const [smtpPort, pop3Port] = [await freePort(), await freePort()];
    const { ship, shore } = await onTheInternet({ servesMail: true, smtpPort, pop3Port });
    await ship.do('mailSaveAccount', { name: 'anna', fullName: '', password: 'halyard' });
    await shore.take({ subject: 'For Anna', to: [`tern+anna@${DOMAIN}`] });
    const submit = (user) =>
      curl(
        [
          `smtp://127.0.0.1:${smtpPort}`,
          '-u',
          user,
          '--mail-from',
          'x@y.example',
          '--mail-rcpt',
          'ann@shore.example',
          '-T',
          '-',
        ],
        'Subject: Out\r\n\r\nHi\r\n',
      );
    const pop = (path, ...args) =>
      curl([`pop3://127.0.0.1:${pop3Port}/${path}`, '-u', 'anna@ship.local:halyard', ...args]);
    expect([(await submit('master:')).code > 0, (await submit('anna:halyard')).code]).toEqual([true, 0]);
    await poll(() => ship.station.state.mail.text).toBe('1 sent, 1 received');
    expect(await shore.outbound()).toMatchObject([{ subject: 'Out', from: { address: `tern+anna@${DOMAIN}` } }]);
    expect((await pop('1')).stdout).toContain('Subject: For Anna');
    await pop('1', '-X', 'DELE', '-I');
    expect([
      (await pop('')).stdout.trim(),
      ship.station.mailDesk.room.mails.all(2, 'trash').length,
      ship.card.sounds,
    ]).toEqual(['', 1, []]);
  },
);

test('the GPS sets the grid and the clock, and its position goes with an alert, and with mail only if that is wanted', async () => {
  const sentence = (body) =>
    `$${body}*${[...Buffer.from(body)]
      .reduce((sum, byte) => sum ^ byte)
      .toString(16)
      .padStart(2, '0')
      .toUpperCase()}\r\n`;
  await using gps = createServer((socket) => {
    const timer = setInterval(() => {
      const [, year, month, day, time] = /^..(..)-(..)-(..)T(.{11})/.exec(new Date(Date.now() + 5000).toISOString());
      socket.write(
        sentence(`GPRMC,${time.replaceAll(':', '')},A,4807.038,N,01131.000,W,6.5,84.4,${day}${month}${year},,,A`),
      );
    }, 30);
    socket.on('error', () => {}).on('close', () => clearInterval(timer));
  }).listen(0, '127.0.0.1');
  await once(gps, 'listening');
  const { ship, shore } = await onTheInternet({
    nmeaAddress: `127.0.0.1:${gps.address().port}`,
    mySelcal: '235012345',
  });
  await poll(() => Math.round(ship.station.settings.clockCorrectionMs / 1000)).toBe(5);
  expect(ship.station.settings.myGrid).toBe('IN48FC');
  await expect(ship.do('mailAlert', { isTest: true })).rejects.toThrow('no recipient');
  await ship.set({ alertRecipients: 'cso@shore.example' });
  await ship.do('mailAlert', { isTest: true });
  await poll(() => ship.station.state.mail.isAlerting).toBe(false);
  const [alert] = await shore.outbound();
  expect([alert.isUrgent, alert.subject, shore.office.ships.track('WDA1234')]).toEqual([
    true,
    'TEST of the security alert: Tern WDA1234',
    [],
  ]);
  expect(alert.text).toMatch(/^TEST.*MMSI: 235012345.*48°07.04'N 011°31.00'W.*Speed: 6.5 kn/s);
  await ship.set({ sendsPosition: true });
  await ship.do('mailConnect');
  await poll(() => shore.office.ships.track('WDA1234')).toMatchObject([{ latitude: 48.1173, longitude: -11.5167 }]);
  await ship.set({ nmeaAddress: '' });
});

test.skipIf(lacks('curl'))(
  'a bridge reaches only what the gateway allows, and carries many connections at once',
  async () => {
    const page = 'sea '.repeat(100_000);
    await using web = createHttpServer((request, response) => response.end(`${request.url} ${page}`)).listen(
      0,
      '127.0.0.1',
    );
    await once(web, 'listening');
    const allowed = `127.0.0.1:${web.address().port}`;
    const bridges = [
      { port: await freePort(), destination: allowed },
      { port: await freePort(), destination: allowed.replace('127.0.0.1', 'localhost') },
    ];
    const { ship } = await onTheInternet({ bridges }, [allowed]);
    const fetched = await Promise.all(
      [0, 1, 2, 3].map((path) => curl([`http://127.0.0.1:${bridges[0].port}/${path}`])),
    );
    expect(fetched.map(({ stdout }, path) => stdout === `/${path} ${page}`)).toEqual([true, true, true, true]);
    expect([(await curl([`http://127.0.0.1:${bridges[1].port}/`])).stdout, ship.notices()]).toEqual([
      '',
      expect.stringContaining('does not allow localhost'),
    ]);
    const other = await onTheInternet({ bridges: [{ port: await freePort(), destination: allowed }] });
    expect((await curl([`http://127.0.0.1:${other.ship.station.settings.bridges[0].port}/`])).stdout).toBe('');
    expect(other.ship.station.state.mail.text).toContain('allows no bridge');
  },
);

test.skipIf(lacks('pat-winlink'))('the station answers Pat by telnet', async () => {
  const ship = await openStation({ ...ON_AIR, myCall: 'N0AAA', winlinkPort: await freePort() });
  const { room } = ship.station.mailDesk;
  await using pat = await openPat('N0BBB');
  pat.compose({ to: 'N0AAA', subject: 'From Pat', text: 'Hello\n' });
  await room.post(1, { raw: Buffer.from('To: N0BBB@winlink.org\r\nSubject: To Pat\r\n\r\nHi\r\n') });
  await pat.connect(ship.station.settings.winlinkPort, 'N0AAA');
  await poll(() => room.mails.all(1).map(({ folder, subject }) => `${folder} ${subject}`)).toEqual([
    'sent To Pat',
    'inbox From Pat',
  ]);
  expect(pat.messages('in')).toMatchObject([{ subject: 'To Pat' }]);
});

test('a port that is taken is a warning, and the rest still open', async () => {
  await using other = createServer().listen(0, '127.0.0.1');
  await once(other, 'listening');
  const ship = await openStation({ servesMail: true, smtpPort: other.address().port, pop3Port: await freePort() });
  expect(ship.station.state.problems).toMatchObject([
    { level: 'warning', text: expect.stringContaining('Choose another port') },
  ]);
});
