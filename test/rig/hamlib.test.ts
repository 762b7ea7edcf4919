import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { listHamlibModels } from '../../src-main/rig/hamlib/rigctld-process.ts';
import { dataFolder, freePort, lacks, ROOT, sparks, start } from '../support/programs.ts';
import { askRigctld, startRigctld } from '../support/radios.ts';
import { openStation } from '../support/stations.ts';

const poll = (read) => expect.poll(read, { timeout: 15_000, interval: 50 });
const CAT = { inputDevice: 'in', rigDriver: 'hamlib', ptt: 'command' };

async function onRigctld(settings = {}, flags) {
  const stack = new AsyncDisposableStack();
  const port = await freePort();
  const rigctld = stack.use(await startRigctld(port, flags));
  const bench = await openStation({ ...CAT, hamlibAddress: rigctld.address, ...settings });
  stack.defer(() => bench.station.close());
  await poll(() => bench.station.state).toMatchObject({ confirmation: 'read-back', refusal: null });
  return Object.assign(stack, { port, rigctld, bench, station: bench.station });
}

function childrenOf(pid) {
  return spawnSync('ps', ['-o', 'args=', '--ppid', pid], { encoding: 'utf8' }).stdout;
}

describe.skipIf(lacks('rigctld', 'rigctl', 'socat'))('with the real rigctld', () => {
  test.each([[['-P', 'RIG']], [['-P', 'RIG', '--vfo']]])('frequency, data mode and PTT are set (%j)', async (flags) => {
    await using radio = await onRigctld({ hamlibMode: 'PKTUSB' }, flags);
    const { bench, rigctld } = radio;
    await bench.set({ dialHz: 7_074_000 });
    await poll(() => bench.station.state.refusal).toBeNull();
    expect([rigctld.ask('f')[0], rigctld.ask('m')[0], rigctld.ask('t')[0]]).toEqual(['7074000', 'PKTUSB', '0']);
    await bench.do('tune', { isOn: true });
    await poll(() => bench.card.isPlaying).toBe(true);
    expect(rigctld.ask('t')).toEqual(['1']);
    await bench.do('halt');
    await poll(() => rigctld.ask('t')).toEqual(['0']);
  });

  test("the radio's own knob is followed, and a voice mode is shown and refused", async () => {
    await using radio = await onRigctld();
    const { bench, rigctld, station } = radio;
    rigctld.ask('F 21074000');
    await poll(() => station.settings.dialHz).toBe(21_074_000);
    rigctld.ask('M LSB 0');
    await poll(() => station.state.problems[0]?.text).toMatch(/in LSB, not USB/);
    await expect(bench.do('tune', { isOn: true })).rejects.toThrow(/in LSB/);
  });

  test.each([
    ['rig', ['14074000', '14075000']],
    ['dial', ['14075000']],
  ])('split by %s moves the transmitter and keeps the audio between 1500 and 2000 Hz', async (split, dials) => {
    await using radio = await onRigctld({ split, txOffsetHz: 2700 });
    const { bench, rigctld, station } = radio;
    await bench.do('tune', { isOn: true });
    await poll(() => bench.card.isPlaying).toBe(true);
    expect([rigctld.ask('f')[0], ...(rigctld.ask('s')[0] === '1' ? [rigctld.txDial()] : [])]).toEqual(dials);
    const second = bench.card.sounds[0].samples.subarray(12_000, 24_001);
    expect(second.filter((sample, index) => sample > 1e-6 && second[index - 1] <= 1e-6)).toHaveLength(1700);
    await bench.do('halt');
    await poll(() => [rigctld.ask('f')[0], rigctld.ask('s')[0]]).toEqual(['14074000', '0']);
    expect([station.settings.dialHz, station.settings.txDialHz]).toEqual([14_074_000, null]);
  });

  test('when it drops during a transmission there is an alarm, until it is back and unkeyed', async () => {
    await using radio = await onRigctld();
    const { bench, station } = radio;
    await bench.do('setDx', { call: 'W9XYZ', grid: '' });
    await bench.do('tune', { isOn: true });
    await poll(() => bench.card.isPlaying).toBe(true);
    radio.rigctld.kill('SIGKILL');
    await poll(() => [bench.card.isPlaying, station.state.problems[0]?.level]).toEqual([false, 'alarm']);
    const again = radio.use(await startRigctld(radio.port));
    await poll(() => station.state).toMatchObject({
      problems: [],
      confirmation: 'read-back',
      qso: { dxCall: 'W9XYZ' },
    });
    expect([again.ask('f'), again.ask('t')]).toEqual([['14074000'], ['0']]);
    await station.close();
  });

  test('one that stops answering times out, and is used again when it goes on', async () => {
    await using radio = await onRigctld();
    radio.rigctld.kill('SIGSTOP');
    await poll(() => radio.station.state.refusal).toMatch(/does not answer/);
    radio.rigctld.kill('SIGCONT');
    await poll(() => radio.station.state.refusal).toBeNull();
  });

  test('one is started for a model, on loopback, and ended with the station', async () => {
    expect(await listHamlibModels()).toEqual(
      expect.arrayContaining([
        { model: 1, name: 'Hamlib Dummy' },
        { model: 30_002, name: 'Icom IC-M802' },
      ]),
    );
    const bench = await openStation({ ...CAT, hamlibModel: 1 });
    await poll(() => bench.station.state.confirmation).toBe('read-back');
    const [, port] = /rigctld .*--listen-addr=127.0.0.1 --port=(\d+)/.exec(childrenOf(process.pid));
    expect(askRigctld(`127.0.0.1:${port}`, 'f')).toEqual(['14074000']);
    await bench.station.close();
    await poll(() => childrenOf(process.pid)).not.toMatch(/rigctld|last-unkey/);
  });

  test('a station that is killed while keyed by command is still unkeyed', async () => {
    using folder = dataFolder();
    await using rigctld = await startRigctld(await freePort());
    const settings = JSON.stringify({ ...CAT, hamlibAddress: rigctld.address });
    await using child = start(process.execPath, [join(ROOT, 'test/support/keyed-station.ts'), folder.path, settings], {
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    await once(child.stdout, 'data');
    await poll(() => rigctld.ask('t')).toEqual(['1']);
    child.kill('SIGKILL');
    await poll(() => rigctld.ask('t')).toEqual(['0']);
  });

  test('sparks rig tunes it, duplex too, or says why not', async () => {
    const port = await freePort();
    const tune = (...args) => sparks(['rig', '--driver', 'hamlib', '--port', `127.0.0.1:${port}`, 'tune', ...args]);
    expect(tune('8176.5', 'usb')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^sparks: rigctld at .* cannot be reached.*\n$/),
    });
    await using rigctld = await startRigctld(port);
    expect(tune('8417', 'telex', '--tx', '8377')).toMatchObject({
      status: 0,
      stdout: '8417 kHz, Tx 8377 kHz, telex: read back\n',
    });
    expect([rigctld.ask('f')[0], rigctld.ask('m')[0], rigctld.txDial()]).toEqual(['8417000', 'RTTY', '8377000']);
  });
});
