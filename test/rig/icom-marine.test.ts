import { describe, expect, test } from 'vitest';
import { sentence } from '../../src-main/rig/icom-marine/icom-marine.ts';
import { lacks, LAUNCHER, scratchFolder, start } from '../support/programs.ts';
import { simulateIcom } from '../support/radios.ts';
import { openStation } from '../support/stations.ts';

const poll = (read) => expect.poll(read, { timeout: 15_000, interval: 50 });
const isSetting = (line) => line.split(',').length === 5;

async function onIcom(icomModel = 'm802') {
  const stack = new AsyncDisposableStack();
  const folder = stack.use(scratchFolder());
  const icom = stack.use(await simulateIcom(folder.file('icom')));
  const settings = {
    inputDevice: 'in',
    rigDriver: 'icom-marine',
    icomModel,
    rigPort: icom.path,
    ptt: 'command',
    service: 'maritime',
    dialHz: 8_301_500,
  };
  const bench = await openStation(settings, { serialPort: undefined });
  stack.defer(() => bench.station.close());
  await poll(() => bench.station.state.refusal).toBeNull();
  return Object.assign(stack, { folder, icom, bench, station: bench.station });
}

test('sentences carry their checksum', () => {
  expect([sentence('m802', 'RXF'), sentence('m802', 'RXF', '8.176500'), sentence('m710', 'REMOTE', 'ON')]).toEqual([
    '$PICOA,90,08,RXF*35\r\n',
    '$PICOA,90,08,RXF,8.176500*0A\r\n',
    '$PICOA,90,01,REMOTE,ON*59\r\n',
  ]);
});

describe.skipIf(lacks('socat', 'rigctl'))('an Icom marine radio', () => {
  test.each([
    ['m700pro', 30_001],
    ['m710', 30_003],
    ['m802', 30_002],
    ['m803', 30_004],
  ])('%s is sent the very sentences that rigctl sends it', async (model, hamlibModel) => {
    await using radio = await onIcom(model);
    const { bench, icom } = radio;
    await bench.do('tune', { isOn: true });
    await poll(() => icom.state.TRX).toBe('TX');
    await bench.station.close();
    await start(process.execPath, [
      LAUNCHER,
      'rig',
      '--driver',
      'icom-marine',
      '--model',
      model,
      '--port',
      icom.path,
      'tune',
      '8301.5',
      'telex',
    ]).exited;

    await using other = await simulateIcom(radio.folder.file('other'));
    await start('rigctl', ['-m', hamlibModel, '-r', other.path, ...'F 8301500 M USB 0 T 1 T 0 M RTTY 0'.split(' ')])
      .exited;
    expect(new Set(icom.sentences.filter(isSetting))).toEqual(new Set(other.sentences.filter(isSetting)));
    expect(icom.received().toString()).toMatch(/^(\$PICOA[^\r\n]+\r\n)+$/);
  });

  test('that does not take the frequency, or is switched off, is not transmitted on', async () => {
    await using radio = await onIcom();
    const { bench, icom, station } = radio;
    icom.stuck.TXF = '8.301500';
    await bench.set({ dialHz: 12_370_000 });
    await poll(() => station.state.refusal).toMatch(/on 8301.5 kHz, not 12370 kHz/);
    [icom.stuck, icom.isOn] = [{}, false];
    await poll(() => station.state.refusal).toMatch(/does not answer/);
    icom.isOn = true;
    await poll(() => station.state.refusal).toBeNull();
    expect(icom.state).toMatchObject({ RXF: '12.370000', TXF: '12.370000', MODE: 'USB', TRX: 'RX' });
  });

  test('whose knob has just been turned to a distress channel is neither keyed nor turned back', async () => {
    await using radio = await onIcom();
    const { bench, icom } = radio;
    Object.assign(icom.state, { RXF: '8.291000', TXF: '8.291000' });
    await bench.do('tune', { isOn: true });
    await poll(bench.notices).toMatch(/voice distress channel/);
    const asked = icom.sentences.length;
    await poll(() => icom.sentences.length).toBeGreaterThan(asked + 6);
    expect([icom.state.TXF, bench.station.settings.dialHz]).toEqual(['8.291000', 8_291_000]);
    expect(icom.sentences.filter((line) => line.includes('TRX,TX'))).toEqual([]);
  });

  test('that stays keyed raises an alarm, and is told again until it obeys', async () => {
    await using radio = await onIcom();
    const { bench, icom, station } = radio;
    await bench.do('tune', { isOn: true });
    await poll(() => bench.card.isPlaying).toBe(true);
    icom.stuck.TRX = 'TX';
    await bench.do('halt');
    await poll(() => station.state.problems[0]?.text).toMatch(/may still be keyed/);
    icom.stuck = {};
    await poll(() => [icom.state.TRX, station.state.problems]).toEqual(['RX', []]);
  });
});
