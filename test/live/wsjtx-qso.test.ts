import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { connect } from '../support/client.ts';
import { lacks, dataFolder, serve, sparks, start } from '../support/programs.ts';
import { openPty } from '../support/pty.ts';
import { pulseEnvironment, startPulse } from '../support/pulse-audio.ts';
import { listenAsServer, startWsjtx } from '../support/wsjtx.ts';

const poll = (read, seconds) => expect.poll(read, { timeout: 1000 * seconds, interval: 100 });
const fieldsOf = (adif) =>
  Object.fromEntries([...adif.matchAll(/<(\w+):\d+>([^\s<]*)/g)].map(([, name, value]) => [name.toLowerCase(), value]));

test.skipIf(lacks('wsjtx', 'pulseaudio', 'socat', 'sox', 'paplay', 'Xvfb', 'xdotool'))(
  'a whole QSO with the real WSJT-X',
  async () => {
    using folder = dataFolder();
    await using stack = new AsyncDisposableStack();
    const env = pulseEnvironment(folder);
    stack.use(await startPulse(folder));
    const noise = `sox -n -r 48000 -c 1 -t wav - synth 400 whitenoise gain -22 > ${folder.file('noise.wav')}`;
    await start('sh', ['-c', noise]).exited;
    for (const cable of ['a', 'b']) stack.use(start('paplay', ['-d', cable, folder.file('noise.wav')], { env }));
    const udp = stack.use(await listenAsServer());
    const wsjtx = stack.use(await startWsjtx(folder, env, udp.port));
    const pty = stack.use(await openPty(folder.file('radio')));
    const server = stack.use(await serve(['--data-dir', folder.path], { env }));
    const client = stack.use(await connect(server.url));

    const ourUdp = stack.use(await listenAsServer());
    await client.do('changeSettings', { settings: { sendsUdp: true, udpAddress: `127.0.0.1:${ourUdp.port}` } });
    const radio = { rigDriver: 'tbus', rigPort: pty.path, inputDevice: 'b_in', outputDevice: 'a_out', driveDb: -30 };
    await client.do('changeSettings', { settings: { myCall: 'K1ABC', myGrid: 'FN42', txOffsetHz: 1200, ...radio } });
    await poll(() => client.state, 15).toMatchObject({ refusal: null, confirmation: 'sent' });
    await poll(() => pty.received().toString('hex'), 5).toBe('c22401407400c32401407400');

    await client.do('callCq');
    const decodes = () => udp.datagrams.filter(({ type }) => type === 2);
    await poll(() => decodes()[0]?.text, 100).toBe('CQ K1ABC FN42');
    udp.reply(decodes()[0]);
    await poll(() => client.lines.at(-1)?.text, 150).toBe('K1ABC W9XYZ 73');

    const theirLog = folder.file('.local/share/WSJT-X/wsjtx_log.adi');
    await poll(() => existsSync(theirLog) || (wsjtx.confirmLog() && false), 20).toBe(true);
    await poll(() => readFileSync(theirLog, 'utf8'), 5).toMatch(/<eor>/);
    const theirs = fieldsOf(readFileSync(theirLog, 'utf8'));
    const ours = fieldsOf(sparks(['log', 'export', '--data-dir', folder.path]).stdout);
    expect(theirs).toMatchObject({
      call: 'K1ABC',
      gridsquare: 'FN42',
      mode: 'FT8',
      rst_sent: expect.stringMatching(/^[+-]\d\d$/),
    });
    expect(ours).toMatchObject({
      call: 'W9XYZ',
      gridsquare: 'EN37',
      mode: 'FT8',
      band: '20m',
      rst_sent: theirs.rst_rcvd,
      rst_rcvd: theirs.rst_sent,
    });

    // Each of their messages was answered in the very next slot, and our signal was on time by their measure.
    const exchange = client.lines.slice(client.lines.findIndex(({ direction }) => direction === 'rx'));
    expect(exchange.map(({ direction, slotMs }) => `${direction}${(slotMs - exchange[0].slotMs) / 15_000}`)).toEqual([
      'rx0',
      'tx1',
      'rx2',
      'tx3',
      'rx4',
    ]);
    expect(Math.max(...decodes().map(({ dt }) => Math.abs(dt)))).toBeLessThan(0.21);
    expect(client.state.qso.isEnabled).toBe(false);

    // Each program's datagrams about this one QSO, field by field: equal, or each other's mirror image.
    await poll(() => udp.ofType(12), 5).toHaveLength(1);
    const both = (type, isWanted = () => true) => [ourUdp, udp].map((side) => side.ofType(type).find(isWanted));
    const pick = (datagram, names) =>
      Object.fromEntries(['magic', 'schema', 'unread', ...names.split(' ')].map((name) => [name, datagram[name]]));
    const expectAlike = ([own, other], names) => expect.soft(pick(own, names)).toEqual(pick(other, names));
    expectAlike(both(0), 'maxSchema');

    const statuses = both(
      1,
      ({ isSending, isDecoding, txMessage }) => isSending && !isDecoding && / R?[+-]\d\d/.test(txMessage),
    );
    expectAlike(
      statuses,
      'mode txMode isSending isTxEnabled isDecoding isWatchdog submode isFast special tolerance period configuration',
    );
    const [own, other] = statuses;
    expect
      .soft([own.myCall, own.myGrid, own.dxCall, own.dxGrid, own.txMessage.length])
      .toEqual([other.dxCall, other.dxGrid, other.myCall, other.myGrid, other.txMessage.length]);
    expect
      .soft([own.report, other.report, own.txHz, own.dialHz])
      .toEqual([String(Number(ours.rst_sent)), String(Number(theirs.rst_sent)), 1200, 14_074_000]);

    const heard = [ourUdp.ofType(2)[0], udp.ofType(2).find(({ text }) => text.startsWith('W9XYZ'))];
    expectAlike(heard, 'isNew mode isDoubtful isOffAir');
    expect.soft(heard.map(({ text, hz }) => [text, hz])).toEqual([
      ['K1ABC W9XYZ EN37', other.txHz],
      [own.txMessage.trim(), own.txHz],
    ]);
    expect.soft((heard[0].time + 15_000) % 86_400_000).toBe(heard[1].time);

    const [logged, mirrored] = both(5);
    expectAlike([logged, mirrored], 'mode power comment name operator propagation');
    expect
      .soft([logged.call, logged.grid, logged.sent, logged.received, logged.myCall, logged.myGrid, logged.on.spec])
      .toEqual([
        mirrored.myCall,
        mirrored.myGrid,
        mirrored.received,
        mirrored.sent,
        mirrored.call,
        mirrored.grid,
        mirrored.on.spec,
      ]);
    expect.soft(Math.abs(logged.off.utcMs - mirrored.off.utcMs)).toBeLessThan(60_000);
    const [ourAdif, theirAdif] = both(12).map(({ adif }) =>
      Object.entries(fieldsOf(adif))
        .filter(([, value]) => value !== '')
        .map(([name]) => name),
    );
    expect(ourAdif).toEqual(expect.arrayContaining(theirAdif));
  },
);
