// Each parser is given seeded mutations of good input. It may refuse one, but only in words meant for the user.
// Mail, Winlink, GRIB, RX37 and STT are fuzzed beside their other tests.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readForModem } from '../src-main/audio/recording.ts';
import { formatWav } from '../src-main/audio/wav.ts';
import { Random } from '../src-main/dsp/random.ts';
import { CountryFile } from '../src-main/interop/country-file.ts';
import { NmeaReader } from '../src-main/interop/nmea-reader.ts';
import { QtReader } from '../src-main/interop/qt-stream.ts';
import { readRequest } from '../src-main/interop/wsjtx-messages.ts';
import { frameWords, readFrame } from '../src-main/modes/ale/frame.ts';
import { parseCall } from '../src-main/modes/dsc/fields.ts';
import { routineCall } from '../src-main/modes/dsc/practice.ts';
import { CallBook } from '../src-main/modes/ftx/message/call-book.ts';
import { unpackMessage } from '../src-main/modes/ftx/message/message.ts';
import { unpackBlock } from '../src-main/modes/ofdm/block.ts';
import { unpack } from '../src-main/modes/pactor/text/codings.ts';
import { RigctldClient } from '../src-main/rig/hamlib/rigctld-client.ts';
import { IcomMarine } from '../src-main/rig/icom-marine/icom-marine.ts';
import { SerialLink } from '../src-main/rig/serial-link.ts';
import { record, RecordReader } from '../src-main/station/link/records.ts';
import { importAdif } from '../src-main/store/adif/importer.ts';
import { emptyDatabase } from '../src-main/store/database.ts';
import { Logbook } from '../src-main/store/logbook.ts';
import { describeDsc } from '../src-shared/dsc.ts';
import { mergeCopies, parseNavtex, positionsIn } from '../src-shared/navtex.ts';
import { randomBytes } from './support/links.ts';
import { inventLog } from './support/logs.ts';
import { ROOT } from './support/programs.ts';

const NASTY = ['\xff\xff\xff\xff', '\xff\xff\xff\x7f', '\0\0\0\0', '99999999999', '-1', '1e999', '<', ':', ',', '\n'];

function mutated(good, random) {
  let bytes = Buffer.from(good);
  for (let changes = 1 + random.between(0, 3); changes >= 1; changes--) {
    const at = Math.floor(random.uniform() ** 2 * bytes.length);
    const piece = random.pick([
      randomBytes(1, random),
      randomBytes(4, random),
      Buffer.from(random.pick(NASTY), 'latin1'),
      bytes.subarray(at >> 1, at),
    ]);
    const dropped = random.pick([piece.length, piece.length, piece.length, 0, 9, bytes.length]);
    bytes = Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + dropped)]);
  }
  return bytes;
}

/** Returns those that it failed on in any other way than by refusing them. */
async function faultsOf(good, read, count) {
  const random = new Random(count);
  const faults = [];
  for (let trial = 0; trial < count; trial++) {
    const bytes = mutated(good, random);
    await Promise.try(read, bytes).catch(
      (error) => error.name === 'InputError' || faults.push(`${error.stack}\non ${bytes.toString('hex', 0, 80)}`),
    );
  }
  return faults.slice(0, 2);
}

function isFinite(values) {
  if (!values.every(Number.isFinite)) throw new Error('It gave a number that is none');
}

const logbook = new Logbook(emptyDatabase(), 'real');
const TONE = Float32Array.from({ length: 400 }, (_, index) => Math.sin(index) / 2);
const FLOAT_WAV = Buffer.from(formatWav(TONE, 8000)).fill(3, 20, 21).fill(4, 32, 33).fill(32, 34, 35);
const ALE_CALL = frameWords({
  to: ['BOB'],
  from: null,
  messages: [{ kind: 'amd', text: 'HELLO THERE' }],
  conclusion: { kind: 'TIS', address: 'TOM123' },
});
const NAVTEX = 'ZCZC PA11\nBUOY 50-12.4N 004-35.0W UNLIT\nNNNN';
const threes = (bytes) => Array.from({ length: bytes.length / 3 }, (_, index) => bytes.readUIntBE(3 * index, 3));
const padded = (bytes, length) => Buffer.concat([bytes], length);

const PARSERS = {
  ADIF: [inventLog(2), (bytes) => [...importAdif(logbook, 'log', bytes)], 1500],
  WAV: [formatWav(TONE, 8000), (bytes) => isFinite(readForModem('file', bytes)), 500],
  'float WAV': [FLOAT_WAV, (bytes) => isFinite(readForModem('file', bytes)), 500],
  UDP: [
    '\0\0\0\x03FT8\0\0\0\x05K1ABC\x01\xff\xff\0\0\0\0\0\0\0\0',
    (bytes) => [3, 4, 7, 8, 9, 11, 13, 14, 15].map((type) => readRequest(type, new QtReader(bytes))),
  ],
  'cty.dat': [
    readFileSync(join(ROOT, 'assets/cty/cty.dat'), 'latin1')
      .split(/(?<=;)/, 3)
      .join(''),
    (bytes) => new CountryFile(bytes.toString()),
  ],
  NMEA: [
    '$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230324,003.1,W*61',
    (bytes) => new NmeaReader().read(bytes.toString(), 0),
  ],
  "a link's chat": [
    Buffer.concat([Buffer.from('Hello\r\n'), record('F', Buffer.from('{}'))]),
    (bytes) => new RecordReader().push(bytes),
  ],
  'FT8 and FT4': [
    randomBytes(10, new Random(1)),
    (bytes) => unpackMessage(BigInt(`0x${padded(bytes, 10).toString('hex')}`) >> 3n, new CallBook()),
    20_000,
  ],
  OFDM: [Buffer.alloc(16, 0xe1), (bytes) => unpackBlock(padded(bytes, 18))],
  PACTOR: [
    randomBytes(40, new Random(2)),
    (bytes) =>
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((coding) => [1, 3].map((protocol) => unpack({ coding, bytes }, protocol))),
  ],
  DSC: [
    routineCall('235012345', '002320001', 8_294_000),
    (bytes) => [parseCall([...bytes].map((byte) => byte % 128))].filter(Boolean).map(describeDsc),
    10_000,
  ],
  ALE: [
    ALE_CALL.flatMap((word) => [word >> 16, (word >> 8) & 255, word & 255]),
    (bytes) => readFrame(threes(bytes).map((word) => (word % 7 === 0 ? null : word))),
  ],
  NAVTEX: [
    NAVTEX,
    (bytes) =>
      [parseNavtex, positionsIn, (text) => mergeCopies(NAVTEX, text)].map((read) => read(bytes.toString('latin1'))),
  ],
};

test.each(Object.keys(PARSERS))('%s', async (name) => {
  const [good, read, count = 2000] = PARSERS[name];
  expect(await faultsOf(good, read, count)).toEqual([]);
});

test.each(
  [
    ['ADIF', '<'.repeat(3e6)],
    ['ADIF', `<CALL:${'9'.repeat(3e6)}`],
    ['ADIF', `${'<A:1>x'.repeat(300_000)}<EOR>`],
    ['cty.dat', `A${' '.repeat(1e6)}B`],
    ['NMEA', `$GPRMC${','.repeat(1e6)}`],
    ["a link's chat", 'x'.repeat(3e6)],
    ['NAVTEX', '1 '.repeat(10_000)],
  ].map(([name, text]) => ({ name, text, start: text.slice(0, 8) })),
)('$name is not stalled by megabytes of $start', async ({ name, text }) => {
  expect(
    await Promise.try(PARSERS[name][1], Buffer.from(text)).then(
      () => 'read',
      (error) => error.name,
    ),
  ).toMatch(/^(read|InputError)$/);
});

/** A rig's refusals are plain errors. What it does give must be a frequency. */
async function dialsOf(dialect) {
  const dials = await dialect.readDials().catch((error) => (error.name === 'Error' ? {} : Promise.reject(error)));
  if (!Object.values(dials).every((hz) => Number.isSafeInteger(hz) && hz >= 0))
    throw new Error(`It gave ${dials.rxHz} Hz`);
}

test("an Icom's replies", async () => {
  const good = '$PICOA,08,90,RXF,8.294000\r\n$PICOA,08,90,TXF,8.294000\r\n';
  const link = new SerialLink('', { baudRate: 4800, parity: 'none' });
  const radio = new IcomMarine(link, 'm802');
  const read = (bytes) => {
    link.write = () => link.emit('data', Buffer.concat([bytes, Buffer.from(`\r\n${good}`)]));
    return dialsOf(radio);
  };
  expect(await faultsOf(good, read, 1000)).toEqual([]);
});

test("rigctld's replies", async () => {
  let reply;
  await using server = createServer((socket) =>
    socket.on('error', () => {}).on('data', () => socket.write(Buffer.concat([reply, Buffer.from('\nRPRT 0\n')]))),
  ).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const radio = new RigctldClient(
    { address: async () => ({ host: '127.0.0.1', port: server.address().port }), close() {} },
    'USB',
  );
  const read = (bytes) => {
    reply = bytes;
    return dialsOf(radio);
  };
  const faults = await faultsOf('Frequency: 14074000\nSplit: 1\nTX Frequency: 14075000', read, 400);
  await radio.close();
  expect(faults).toEqual([]);
});
