// A real station transmits, a fault strikes, and the key is watched from outside it. Linux only.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect as connectTcp } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatWav } from '../../src-main/audio/wav.ts';
import { connect } from './client.ts';
import { dataFolder, descendantsOf, freePort, ROOT, run, start } from './programs.ts';
import { openPty } from './pty.ts';
import { pulseEnvironment, startPulse } from './pulse-audio.ts';
import { simulateIcom, startRigctld } from './radios.ts';

/** Longer than a stall, and than any ARQ cycle, so that a key that comes back is seen. */
const WATCHED_MS = 3500;
const LOOK_MS = 10;
const QUIET_WAV = formatWav(new Float32Array(15 * 12_000), 12_000);
const SHIP = { service: 'maritime', dialHz: 8_310_000, mySelcal: '235012345' };

const ftx = (mode) => ({
  settings: { mode },
  async begin(client) {
    // So that the next slot is at hand.
    await client.do('changeSettings', { settings: { clockCorrectionMs: 29_500 - (Date.now() % 30_000) } });
    await client.do('callCq');
  },
});
const link = (linkMode, to) => ({
  settings: { ...SHIP, linkMode },
  begin: (client) => client.do('linkCall', { to, isForced: true }),
});

export const MODES = {
  FT8: ftx('ft8'),
  FT4: ftx('ft4'),
  OFDM: link('ofdm', '002320001'),
  PACTOR: link('pactor3', 'W9XYZ'),
  'Telex A': link('sitor-a', '002320001'),
  'Telex B': {
    settings: { ...SHIP, keepsWatch: true },
    begin: (client) => client.do('watchBroadcast', { text: 'RY'.repeat(40), isForced: true }),
  },
  ALE: {
    settings: { aleChannelsHz: [14_109_000], aleTheirChannels: 10 },
    begin: (client) => client.do('aleCall', { to: 'BOB' }),
  },
  STT: {
    settings: { dialHz: 145_500_000 },
    begin: (client) =>
      client.do('sttSwitch', { isOn: true }).then(() => client.do('sttSay', { to: '', text: 'x'.repeat(30) })),
  },
};

/** Each gives the station's settings, and the truth about the key. */
export const WIRINGS = {
  async RTS(stack, folder) {
    const [shim, lines] = [folder.file('lines.so'), folder.file('lines')];
    run('cc', ['-shared', '-fPIC', '-o', shim, join(ROOT, 'test/support/serial-lines.c')]);
    writeFileSync(lines, '0');
    const pty = stack.use(await openPty(folder.file('port')));
    return {
      settings: { ptt: 'rts', pttPort: pty.path },
      env: { LD_PRELOAD: shim, SPARKS_LINES: lines },
      isKeyed: () => readFileSync(lines, 'utf8').endsWith('1'),
      cut: () => pty.kill('SIGKILL'),
    };
  },
  async rigctld(stack) {
    const port = await freePort();
    const rigctld = stack.use(await startRigctld(port));
    const socket = connectTcp(port, '127.0.0.1').on('error', () => {});
    let isKeyed = false;
    stack.defer(() => socket.destroy());
    socket.on('data', (reply) => {
      isKeyed = String(reply).trim() !== '0';
      setTimeout(() => socket.write('t\n'), 2 * LOOK_MS);
    });
    socket.write('t\n');
    return {
      settings: { rigDriver: 'hamlib', hamlibAddress: rigctld.address, ptt: 'command' },
      isKeyed: () => isKeyed,
      cut: () => rigctld.kill('SIGKILL'),
    };
  },
  async Icom(stack, folder) {
    const radio = stack.use(await simulateIcom(folder.file('port')));
    return {
      settings: { rigDriver: 'icom-marine', rigPort: radio.path, ptt: 'command' },
      isKeyed: () => radio.state.TRX !== 'RX',
      cut: () => radio.kill('SIGKILL'),
    };
  },
  VOX(stack, _folder, env) {
    const flags = ['-d', 'b.monitor', '--format=s16le', '--rate=8000', '--channels=1', '--latency-msec=20'];
    const cable = stack.use(start('parec', flags, { env, stdio: ['ignore', 'pipe', 'ignore'] }));
    let isKeyed = false;
    cable.stdout.on('data', (bytes) => (isKeyed = bytes.some((byte) => byte !== 0)));
    return { settings: { ptt: 'vox' }, isKeyed: () => isKeyed };
  },
};

const commandOf = (pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8');

export const FAULTS = {
  'audio process killed': ({ sparks }) =>
    process.kill(
      descendantsOf(sparks.pid).findLast((pid) => commandOf(pid).includes('sound-card')),
      'SIGKILL',
    ),
  'workers killed': ({ sparks }) => sparks.stdin.write('workers'),
  'page killed': ({ client }) => client.socket.terminate(),
  'station killed': ({ sparks }) => sparks.kill('SIGKILL'),
  'main thread stalled': ({ sparks }) => sparks.stdin.write('stall'),
  'port pulled, rigctld dropped': ({ radio }) => radio.cut(),
  'clock stepped': ({ sparks }) => sparks.stdin.write('clock'),
  SIGTERM: ({ sparks }) => sparks.kill('SIGTERM'),
};

/** STT goes on air only by a key line, and VOX has no cable to cut. */
export const isPossible = (mode, wiring, fault) =>
  (mode !== 'STT' || wiring === 'RTS') && (wiring !== 'VOX' || !fault.startsWith('port'));

async function until(isMet, what) {
  for (const endMs = Date.now() + 40_000; !isMet(); await sleep(LOOK_MS))
    if (Date.now() > endMs) throw new Error(`Timed out waiting for ${what}`);
}

/** In ms from the fault: when the key last went up, and when the page was first given an alarm. Null for never. */
export async function strike(mode, wiring, fault) {
  await using stack = new AsyncDisposableStack();
  const home = stack.use(dataFolder());
  const env = pulseEnvironment(home);
  stack.use(await startPulse(home));
  const radio = await WIRINGS[wiring](stack, home, env);
  const own = { myCall: 'K1ABC', myGrid: 'FN42', inputDevice: 'a_in', outputDevice: 'b_out' };
  const folder = stack.use(dataFolder({ ...own, ...radio.settings, ...MODES[mode].settings }));
  const command = [join(ROOT, 'test/support/faulty-sparks.ts'), 'serve', '--data-dir', folder.path];
  const sparks = stack.use(
    start(process.execPath, command, { env: { ...env, ...radio.env }, stdio: ['pipe', 'pipe', 'ignore'] }),
  );
  const [line] = await once(createInterface({ input: sparks.stdout }), 'line');
  const url = /http:\S+/.exec(line)[0];
  const client = stack.use(await connect(url));
  // This gives the decoder a thread, as a station that has been listening has.
  await fetch(`${url.replace('/?', '/api/recording?')}&name=quiet.wav`, { method: 'POST', body: QUIET_WAV });
  await until(
    () => !/^(the sound|the radio's|\/)/i.test(client.state.refusal ?? '') && client.state.problems.length === 0,
    'the devices',
  );
  await MODES[mode].begin(client);
  await until(radio.isKeyed, 'the key');

  const struckMs = performance.now();
  const result = { unkeyedMs: null, alarmMs: null };
  FAULTS[fault]({ sparks, client, radio });
  for (let sinceMs = 0; sinceMs < WATCHED_MS; sinceMs = performance.now() - struckMs) {
    result.unkeyedMs = radio.isKeyed() ? null : (result.unkeyedMs ?? Math.round(sinceMs));
    if (client.state.problems.some(({ text }) => text.includes('may still be keyed')))
      result.alarmMs ??= Math.round(sinceMs);
    await sleep(LOOK_MS);
  }
  return result;
}
