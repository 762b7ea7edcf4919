// The ARQ machine alone, with whole packets and control signals passed between two of them.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { fromDb } from '../../src-main/dsp/statistics.ts';
import { Arq } from '../../src-main/modes/pactor/arq/arq.ts';
import { describe as speedOf, fieldOf, packetIn } from '../../src-main/modes/pactor/packet.ts';
import { randomBytes } from '../support/links.ts';

class End {
  received = [];
  written = [];
  acknowledgedBytes = 0;
  up = undefined;

  constructor(connection) {
    this.arq = new Arq(connection, (event) => {
      if (event.type === 'data') this.received.push(event.bytes);
      if (event.type === 'up') this.up = event;
      if (event.type === 'progress') this.acknowledgedBytes = event.acknowledgedBytes;
    });
  }

  get isOn() {
    return this.arq.outcome === null;
  }

  get isSending() {
    return this.isOn && this.arq.role === 'sending';
  }

  write(bytes) {
    this.written.push(bytes);
    this.arq.command({ type: 'write', bytes });
  }

  canRead({ protocol, isBreakIn }) {
    const { stage, expected } = this.arq;
    if (stage === 'upgrading' && protocol === 3) return true;
    return expected.some((format) => format.protocol === protocol && format.isBreakIn === isBreakIn);
  }
}

/** Two stations and the air, as `Cycle` joins them. What the air does may be changed at any time. */
class Pair {
  air = { snrDb: 25, losesPacket: () => false, losesHeader: () => false, alterWord: (word) => word };
  /** Every speed that has been used. */
  speeds = new Set();

  constructor({ calling = 3, answering = 3, speed = 2 } = {}) {
    this.a = new End({ me: 'K1ABC', to: 'W9XYZ', protocol: calling, speed });
    this.b = new End({ me: 'W9XYZ', to: null, protocol: answering, speed });
  }

  run(count, isDone = () => false) {
    for (let left = count; left > 0 && !isDone(); left--) this.cycle();
  }

  cycle() {
    const ends = [this.a, this.b];
    // If both send, one has missed the other's CS3.
    const from =
      ends.find((end) => end.isSending && !end.arq.sender.format.isBreakIn) ?? ends.find((end) => end.isSending);
    if (from === undefined) {
      for (const end of ends) if (end.isOn) this.deliver(null, end);
      return;
    }
    const to = ends.find((end) => end !== from);
    const word = this.carry(from, to);
    if (to.isSending && to.arq.sender.format.isBreakIn) {
      from.arq.hearWord(this.air.alterWord('cs3'), 1);
      this.answer(this.carry(to, from), from, to);
    } else this.answer(word, to, from);
  }

  carry(from, to) {
    const packet = from.arq.nextPacket();
    this.speeds.add(speedOf(packet.format));
    return to.isOn && !to.isSending ? this.deliver(to.canRead(packet.format) ? packet : null, to) : null;
  }

  deliver(sent, to) {
    const packet = sent === null || this.air.losesPacket(sent) ? null : packetIn(fieldOf(sent), sent.format);
    const hasHeader = sent !== null && (sent.format.protocol === 3 || sent.format.isBreakIn) && !this.air.losesHeader();
    const header = hasHeader ? { format: sent.format, parity: sent.counter % 2 } : null;
    return to.arq.hearPacket({ packet, header, copies: 1, snrs: new Float32Array(20).fill(fromDb(this.air.snrDb)) }, 1);
  }

  answer(word, from, to) {
    const isAudible = word === 'grant3' ? to.arq.stage !== 'settled' : from.arq.protocol === to.arq.protocol;
    to.arq.hearWord(word !== null && isAudible ? this.air.alterWord(word) : null, 1);
  }
}

const got = (end) => Buffer.concat(end.received);
const wrote = (end) => Buffer.concat(end.written);
const isPrefix = (from, to) => wrote(from).subarray(0, got(to).length).equals(got(to));
const bytes = (length) => Buffer.from(randomBytes(length, new Random(length)));

function playOut({ seed, lostPackets, lostWords, ...connection }) {
  const random = new Random(seed);
  const chance = (odds) => random.uniform() < odds;
  const pair = new Pair(connection);
  const ends = [pair.a, pair.b];
  pair.air.losesPacket = () => chance(lostPackets);
  pair.air.losesHeader = () => chance(lostPackets);
  pair.air.alterWord = (word) => (chance(lostWords) ? null : word);
  const run = (count) => {
    if (chance(0.2)) pair.air.snrDb = random.between(-5, 25);
    pair.run(count);
  };
  pair.run(200, () => ends.every((end) => end.up));
  for (let step = 0; step < 40; step++) {
    const end = random.pick(ends);
    const length = Math.floor(random.pick([3, 40, end.arq.protocol === 3 ? 900 : 90]) * random.uniform());
    if (chance(0.4)) end.write(chance(0.5) ? randomBytes(length, random) : Buffer.alloc(length, 'the sea is calm '));
    if (chance(0.3)) end.arq.command({ type: random.pick(['handOver', 'takeOver']) });
    if (chance(0.2)) end.arq.command({ type: 'hold', isHeld: chance(0.3) });
    run(Math.floor(random.between(1, 6)));
  }
  for (const end of ends) end.arq.command({ type: 'hold', isHeld: false });
  const isOwed = () => ends.some((end) => end.acknowledgedBytes < wrote(end).length);
  for (let left = 800; left > 0 && ends.every((end) => end.isOn) && isOwed(); left--) run(5);
  random.pick(ends).arq.command({ type: 'end' });
  pair.run(500, () => !ends.some((end) => end.isOn));
  return pair;
}

const share = (most) => fc.integer({ min: 0, max: 100 * most }).map((percent) => percent / 100);
const weather = (most) =>
  fc.record({
    seed: fc.nat(),
    calling: fc.constantFrom(3, 3, 1),
    answering: fc.constantFrom(3, 3, 1),
    speed: fc.constantFrom(1, 2),
    lostPackets: share(most),
    lostWords: share(most),
  });
const RUNS = 50;

test('through losses, changes of speed and changeovers at any moment, everything arrives', async () => {
  const speeds = new Set();
  await fc.assert(
    fc.property(weather(0.35), (conditions) => {
      const pair = playOut(conditions);
      const { a, b } = pair;
      expect([got(b).equals(wrote(a)), got(a).equals(wrote(b))]).toEqual([true, true]);
      expect([a.arq.outcome, b.arq.outcome]).toContainEqual({ error: null });
      for (const speed of pair.speeds) speeds.add(speed);
    }),
    { seed: 1, numRuns: RUNS },
  );
  expect(speeds.size).toBe(14);
});

test('however much is lost, what arrives is a prefix, and all that is acknowledged has arrived', async () => {
  await fc.assert(
    fc.property(weather(0.9), (conditions) => {
      const { a, b } = playOut(conditions);
      for (const [from, to] of [
        [a, b],
        [b, a],
      ]) {
        const promised = from.arq.outcome?.error === null ? wrote(from).length : from.acknowledgedBytes;
        expect([isPrefix(from, to), promised <= got(to).length]).toEqual([true, true]);
      }
    }),
    { seed: 2, numRuns: RUNS },
  );
});

test.each([
  [3, 3, 'pactor3'],
  [3, 1, 'pactor1'],
  [1, 3, 'pactor1'],
])('a caller of level %d and a station of level %d settle on %s, and know each other', (calling, answering, mode) => {
  const pair = new Pair({ calling, answering, speed: 1 });
  pair.run(4);
  expect([pair.a.up, pair.b.up]).toMatchObject([
    { mode, peer: 'W9XYZ' },
    { mode, peer: 'K1ABC' },
  ]);
});

test('a grant of PACTOR-II is declined, and the link goes on in PACTOR-I', () => {
  const { arq } = new Pair().a;
  expect(arq.nextPacket()).toMatchObject({ counter: 1, wantsMore: true });
  arq.hearWord('grant2', 1);
  expect(arq.nextPacket()).toMatchObject({ counter: 1, wantsMore: false, format: { protocol: 1 } });
});

test('when no entry packet gets through, both fall back to PACTOR-I', () => {
  const pair = new Pair();
  pair.air.losesPacket = ({ format }) => format.protocol === 3;
  pair.a.write(bytes(50));
  pair.run(20);
  expect([pair.a.up.mode, pair.b.up.mode, got(pair.b)]).toEqual(['pactor1', 'pactor1', bytes(50)]);
});

test('a clear channel climbs to level 6 and long cycles, and a worsening one comes down again', () => {
  const pair = new Pair();
  pair.a.write(bytes(40_000));
  pair.run(9);
  expect([...pair.speeds].slice(-2)).toEqual(['Level 6, short', 'Level 6, long']);
  pair.air.losesPacket = ({ format }) => format.speed > 2;
  pair.air.snrDb = 0;
  pair.run(20);
  const before = got(pair.b).length;
  pair.run(10);
  expect([got(pair.b).length > before, isPrefix(pair.a, pair.b)]).toEqual([true, true]);
});

test.each([1, 3])(
  'at level %d, a break-in packet that is held off is taken once the reader has caught up',
  (calling) => {
    const pair = new Pair({ calling });
    pair.run(4);
    pair.a.arq.command({ type: 'hold', isHeld: true });
    pair.b.write(bytes(30));
    pair.run(5);
    expect(got(pair.a)).toHaveLength(0);
    pair.a.arq.command({ type: 'hold', isHeld: false });
    pair.run(9);
    expect(got(pair.a)).toEqual(bytes(30));
  },
);

test('a minute of silence ends the link at both ends, with a reason', () => {
  const pair = new Pair();
  pair.run(4);
  Object.assign(pair.air, { losesPacket: () => true, alterWord: () => null });
  pair.run(47);
  expect([pair.a.isOn, pair.b.isOn]).toEqual([true, true]);
  pair.run(1);
  expect([pair.a.arq.outcome.error, pair.b.arq.outcome.error]).toEqual([
    'the other station is no longer heard',
    'no packet has got through for a minute',
  ]);
});

test('a repeat request that is misread as an acknowledgement ends the link, and leaves no gap in the data', () => {
  const pair = new Pair();
  pair.a.write(bytes(20_000));
  pair.run(10);
  const { air } = pair;
  pair.air = { ...air, losesPacket: () => true, alterWord: (word) => (word === 'cs1' ? 'cs2' : 'cs1') };
  pair.run(1);
  pair.air = air;
  pair.run(3);
  expect([pair.b.arq.outcome.error, isPrefix(pair.a, pair.b)]).toEqual([expect.stringMatching(/lost for good/), true]);
});
