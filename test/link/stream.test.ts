// The byte stream, and the conversation on it, between two modems that are stand-ins.
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { setImmediate as tick } from 'node:timers/promises';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { LinkStream } from '../../src-main/modes/link/stream.ts';
import { Conversation } from '../../src-main/station/link/conversation.ts';
import { record, RecordReader } from '../../src-main/station/link/records.ts';
import { randomBytes } from '../support/links.ts';

function open() {
  const told = [];
  const stream = new LinkStream('X', 'ofdm', (command) => told.push(command));
  const written = () => Buffer.concat(told.flatMap(({ bytes }) => bytes ?? []));
  const acknowledge = (count) =>
    stream.handle({ type: 'progress', takenBytes: count, acknowledgedBytes: count, repeats: 0 });
  return { stream, told, written, acknowledge };
}

test('a writer is held back until the modem takes its bytes, and `end` finishes only with the link', async () => {
  const { stream, told, written, acknowledge } = open();
  for (let count = 0; count < 3; count++) stream.write(Buffer.alloc(2000));
  stream.end();
  await tick();
  expect(written()).toHaveLength(4000);
  acknowledge(4000);
  await tick();
  expect([written().length, told.at(-1), stream.writableFinished]).toEqual([6000, { type: 'end' }, false]);
  acknowledge(6000);
  stream.handle({ type: 'down', error: null });
  await once(stream, 'finish');
  expect(await buffer(stream)).toHaveLength(0);
});

test('a reader that is behind holds the other station off', () => {
  const { stream, told } = open();
  stream.handle({ type: 'data', bytes: Buffer.alloc(20_000) });
  stream.read();
  expect(told.map(({ isHeld }) => isHeld)).toEqual([true, false]);
});

test('a broken link gives all that has arrived, and then its error', async () => {
  const { stream } = open();
  stream.handle({ type: 'data', bytes: Buffer.from('so far') });
  stream.handle({ type: 'down', error: 'lost' });
  await tick();
  const chunks = [];
  await expect(async () => {
    for await (const chunk of stream) chunks.push(String(chunk));
  }).rejects.toThrow('lost');
  expect(chunks).toEqual(['so far']);
});

test("the other station's clean end is an error if something of ours has not arrived", async () => {
  const { stream } = open();
  stream.write('late');
  stream.handle({ type: 'down', error: null });
  expect(String(await once(stream, 'error'))).toMatch(/before all was sent/);
});

test('lines and records are read the same however the stream is cut', async () => {
  const wire = Buffer.concat(
    [
      Buffer.from('Grüße\r\nпри'),
      record('D', Uint8Array.of(1, 13, 10, 1, 68)),
      Buffer.from('вет\r\u0001?\u001B[2J\n'),
    ].map((part) => Buffer.from(part)),
  );
  await fc.assert(
    fc.property(fc.array(fc.nat(wire.length)), (cuts) => {
      const reader = new RecordReader();
      const parsed = [0, ...cuts.toSorted((a, b) => a - b)].flatMap((start, index, starts) => [
        ...reader.push(wire.subarray(start, starts[index + 1])),
      ]);
      expect(parsed.map(({ text, bytes }) => text ?? bytes.toString('hex'))).toEqual([
        'Grüße',
        '010d0a0144',
        'привет',
        '?[2J',
      ]);
    }),
    { seed: 1 },
  );
});

function talk() {
  const [a, b] = [open(), open()];
  const [from, to] = [new Conversation(a.stream), new Conversation(b.stream)];
  const heard = [];
  to.on('item', (item) => item.status !== 'open' && heard.push(item));
  let carried = 0;
  async function carry(count, spoil = (bytes) => bytes) {
    for (const end = carried + count; await tick(), carried < Math.min(end, a.written().length);) {
      const bytes = a.written().subarray(carried, Math.min(end, carried + 700));
      b.stream.handle({ type: 'data', bytes: spoil(bytes) });
      a.acknowledge((carried += bytes.length));
    }
  }
  return { from, to, heard, carry };
}

const content = Buffer.from(randomBytes(20_000, new Random(1)));

test('a line overtakes a file, and files arrive whole under their bare names', async () => {
  const { from, heard, carry } = talk();
  from.sendFile('../../etc/chart.png', content);
  from.sendFile('C:\\empty', Buffer.alloc(0));
  await carry(5000);
  expect([...from.open][0].doneBytes).toBeCloseTo(4900, -2);
  from.say('one\ntwo');
  await carry(1e6);
  expect(heard.map(({ text, status }) => `${text} ${status}`)).toEqual([
    'one done',
    'two done',
    'chart.png done',
    'empty done',
  ]);
  expect([heard[2].content.equals(content), from.open.size]).toEqual([true, 0]);
});

test('a file that is damaged, given up or cut off is never called done, and what came of it is kept', async () => {
  const { from, to, heard, carry } = talk();
  for (const name of ['damaged', 'given up', 'cut off']) from.sendFile(name, content);
  await carry(500);
  await carry(1, (bytes) => bytes.map((byte) => ~byte));
  await carry(21_000);
  from.cancelFile();
  await carry(12_000);
  to.close('lost');
  expect(heard.map(({ text, status }) => `${text} ${status}`)).toEqual([
    'damaged failed',
    'given up failed',
    'cut off failed',
  ]);
  expect(heard[2].content.length).toBeGreaterThan(0);
  expect(content.indexOf(heard[2].content)).toBe(0);
  expect(() => from.sendFile('huge', Buffer.alloc(10_000_001))).toThrow(/over 10 MB/);
});
