// The ARQ machine alone, with whole bursts passed between two of them.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../src-main/dsp/random.ts';
import { Arq } from '../../src-main/modes/ofdm/arq/arq.ts';
import { packBlock, unpackBlock } from '../../src-main/modes/ofdm/block.ts';
import { profileOf } from '../../src-main/modes/ofdm/protocol.ts';
import { randomBytes } from '../support/links.ts';

const same = (burst) => burst;

class End {
  received = [];
  written = [];
  acknowledgedBytes = 0;
  error = undefined;
  peer = undefined;
  verdicts = [];
  sent = null;
  cycle = 0;

  constructor(profile, me, to) {
    this.profile = profile;
    this.arq = new Arq(profile, me, to, (event) => {
      if (event.type === 'data') this.received.push(event.bytes);
      if (event.type === 'down') this.error = event.error;
      if (event.type === 'up') this.peer = event.peer;
      if (event.type === 'progress') this.acknowledgedBytes = event.acknowledgedBytes;
    });
  }

  write(bytes) {
    this.written.push(bytes);
    this.arq.command({ type: 'write', bytes });
  }

  /** As `Cycle` does it. When `isLate`, the burst is begun before the other station's has been understood. */
  turn(burst, isLate) {
    const { arq, profile } = this;
    if (arq.isDown) return null;
    const cycle = ++this.cycle;
    const frames = (make) => Array.from({ length: profile.frames }, (_, frame) => make(frame));
    const long = () =>
      frames(() => arq.nextFrame(cycle).map((block) => unpackBlock(packBlock(block, profile.dataBytes))));
    const wasSending = arq.role === 'sending';
    const early = isLate && wasSending ? long() : null;
    this.verdicts = [];
    if (this.sent?.blocks || wasSending) arq.hearResponse(cycle - 1, burst?.words ?? []);
    else if (burst?.words) arq.hearYield();
    else {
      this.verdicts = (burst?.blocks ?? []).map((frame) => arq.hearFrame(frame));
      arq.endBurst();
    }
    if (arq.isDown) return null;
    if (early !== null || (arq.role === 'sending' && !isLate)) this.sent = { blocks: early ?? long() };
    else this.sent = { words: frames((frame) => arq.wordsFor(this.verdicts[frame])).flat() };
    return this.sent;
  }
}

function pair(mode = 'ofdm-short') {
  const profile = profileOf(mode, 4);
  const [a, b] = [new End(profile, '111111111', '222222222'), new End(profile, '222222222', null)];
  let back = null;
  /** `spoil` is what the air does to each burst. */
  function cycles(count, spoil = same, isLate = () => false) {
    for (let done = 0; done < count; done++) {
      const out = a.turn(back, isLate());
      const reply = b.turn(out && spoil(out, a), isLate());
      back = reply && spoil(reply, b);
    }
  }
  cycles(2);
  return { a, b, cycles };
}

const got = (end) => Buffer.concat(end.received);
const wrote = (end) => Buffer.concat(end.written);
const isPrefix = (from, to) => wrote(from).subarray(0, got(to).length).equals(got(to));
const bytes = (length) => randomBytes(length, new Random(length));
const onCarriers = (isDead) => (burst) =>
  burst.blocks
    ? { blocks: burst.blocks.map((frame) => frame.map((block, carrier) => (isDead(carrier, block) ? null : block))) }
    : burst;

function playOut({ seed, mode, lost, damaged, late, repeated = 0, misread = 0 }) {
  const random = new Random(seed);
  const chance = (odds) => random.uniform() < odds;
  const { a, b, cycles } = pair(mode);
  const past = new Map([a, b].map((end) => [end, []]));
  function spoil(burst, from) {
    if (past.get(from).push(burst) > 4) past.get(from).shift();
    const heard = chance(repeated) ? random.pick(past.get(from)) : burst;
    if (chance(lost)) return null;
    if (heard.blocks) return onCarriers(() => chance(damaged))(heard);
    return {
      words: heard.words.map((word) => (chance(damaged) ? 'nak' : word === 'nak' && chance(misread) ? 'ack' : word)),
    };
  }
  const run = (count) => cycles(count, spoil, () => chance(late));
  for (let step = 0; step < 60; step++) {
    const end = random.pick([a, b]);
    if (chance(0.4)) end.write(randomBytes(Math.floor(random.pick([3, 300, 9000]) * random.uniform()), random));
    if (chance(0.3)) end.arq.command({ type: random.pick(['handOver', 'takeOver']) });
    if (chance(0.2)) end.arq.command({ type: 'hold', isHeld: chance(0.3) });
    run(Math.floor(random.between(1, 5)));
  }
  for (const end of [a, b]) end.arq.command({ type: 'hold', isHeld: false });
  const isOpen = () => !a.arq.isDown && !b.arq.isDown;
  const isOwed = () => [a, b].some((end) => end.acknowledgedBytes < wrote(end).length);
  for (let left = 400; left > 0 && isOpen() && isOwed(); left--) run(10);
  const closer = random.pick([a, b]);
  closer.arq.command({ type: 'end' });
  for (let left = 100; left > 0 && !(a.arq.isDown && b.arq.isDown); left--) run(10);
  return { a, b, closer };
}

const share = (most) => fc.integer({ min: 0, max: 100 * most }).map((percent) => percent / 100);
const weather = { seed: fc.nat(), mode: fc.constantFrom('ofdm', 'ofdm-short'), late: share(1) };

test('through losses, damage and changeovers at any moment, everything arrives, past the sequence wrap', async () => {
  let mostBlocks = 0;
  await fc.assert(
    fc.property(fc.record({ ...weather, lost: share(0.2), damaged: share(0.4) }), (conditions) => {
      const { a, b } = playOut(conditions);
      expect([got(b).equals(wrote(a)), got(a).equals(wrote(b))]).toEqual([true, true]);
      expect([a.error, b.error]).toContain(null);
      mostBlocks = Math.max(mostBlocks, a.received.length);
    }),
    { seed: 1, numRuns: 15 },
  );
  expect(mostBlocks).toBeGreaterThan(2047);
});

test('with old bursts repeated and NAKs misread too, what arrives is a prefix, and a clean end means all of it', async () => {
  const outcomes = new Set();
  const faults = {
    lost: share(0.6),
    damaged: share(0.8),
    repeated: fc.constantFrom(0, 0.01, 0.2),
    misread: fc.constantFrom(0, 1e-4, 0.05),
  };
  await fc.assert(
    fc.property(fc.record({ ...weather, ...faults }), (conditions) => {
      const { a, b } = playOut(conditions);
      expect([isPrefix(a, b), isPrefix(b, a), a.arq.isDown, b.arq.isDown]).toEqual([true, true, true, true]);
      for (const [end, other] of [
        [a, b],
        [b, a],
      ]) {
        expect(end.error !== null || got(other).equals(wrote(end))).toBe(true);
        outcomes.add(end.error);
      }
    }),
    { seed: 2, numRuns: 40 },
  );
  expect([...outcomes]).toEqual(
    expect.arrayContaining([null, expect.stringMatching(/gap/), expect.stringMatching(/20 cycles/)]),
  );
});

test('MYCALL comes first, on every carrier', () => {
  const a = new End(profileOf('ofdm', 4), '111111111', '222222222');
  a.write(bytes(100));
  expect(new Set(a.turn(null).blocks.flat().map(JSON.stringify))).toEqual(
    new Set(['{"type":"myCall","selcal":"111111111","sequence":1}']),
  );
  expect([pair().a.peer, pair().b.peer]).toEqual(['222222222', '111111111']);
});

test('a NAKed block moves to a carrier that was ACKed, and new blocks go last to those that were not', () => {
  const { a, cycles } = pair();
  a.write(bytes(2000));
  const isDead = (carrier) => carrier < 3;
  cycles(1, onCarriers(isDead));
  const failed = a.sent.blocks[0].slice(0, 3).map(({ sequence }) => sequence);
  cycles(1, onCarriers(isDead));
  const sequences = a.sent.blocks[0].map(({ sequence }) => sequence);
  expect(failed.map((sequence) => sequences.indexOf(sequence) >= 3)).toEqual([true, true, true]);
  expect(Math.min(...sequences.slice(0, 3))).toBeGreaterThan(Math.max(...sequences.slice(3)));
});

test('a block that keeps failing holds the numbers within MAX_SEQ_NR_DIFF, and fills the spare slots', () => {
  const { a, b, cycles } = pair();
  a.write(bytes(9000));
  cycles(
    20,
    onCarriers((_, { sequence }) => sequence === 2),
  );
  expect(new Set(a.sent.blocks[0].map(({ sequence }) => sequence))).toEqual(new Set([0, 2]));
  expect(a.arq.outbox.takenBytes).toBe(5120);
  cycles(15);
  expect(got(b).equals(wrote(a))).toBe(true);
});

test('a reader that is behind holds the sender off for as long as it likes', () => {
  const { a, b, cycles } = pair();
  b.arq.command({ type: 'hold', isHeld: true });
  a.write(bytes(2000));
  cycles(100);
  expect([got(b).length, a.error, b.error]).toEqual([0, undefined, undefined]);
  b.arq.command({ type: 'hold', isHeld: false });
  cycles(8);
  expect(got(b).equals(wrote(a))).toBe(true);
});

test('OVER is answered with FORCED_OVER, that with NAKs, and then the other station sends', () => {
  const { a, b, cycles } = pair();
  a.arq.command({ type: 'handOver' });
  cycles(1);
  expect([a.sent.blocks[0][0].type, new Set(b.sent.words)]).toEqual(['over', new Set(['forcedOver'])]);
  cycles(1);
  expect([new Set(a.sent.words), b.sent.blocks.length]).toEqual([new Set(['nak']), 1]);
});

test('END_ACK is repeated twice after the last END', () => {
  const { a, b, cycles } = pair();
  a.arq.command({ type: 'end' });
  const responses = [];
  cycles(9, (burst, from) => (from === b && responses.push([...new Set(burst.words)].join()), burst));
  expect([responses, a.error, b.error]).toEqual([['endAck', 'endAck', 'endAck'], null, null]);
});

test.each([
  [3, undefined],
  [4, 'the other station ended the link with 1680 bytes still to send'],
])('%d END_ACKs in the middle of the data', (count, error) => {
  const { a, cycles } = pair();
  a.write(bytes(2000));
  cycles(1);
  cycles(2, (burst) =>
    burst.words ? { words: burst.words.map((_, slot) => (slot < count ? 'endAck' : 'nak')) } : burst,
  );
  expect(a.error).toBe(error);
});

test('both ends give up after MAX_BLK_ERR cycles without a block, and one block starts the count again', () => {
  const { a, b, cycles } = pair();
  cycles(19, () => null);
  cycles(
    1,
    onCarriers((carrier) => carrier > 0),
  );
  cycles(19, () => null);
  expect([a.error, b.error]).toEqual([undefined, undefined]);
  cycles(2, () => null);
  expect([a.error, b.error]).toEqual(Array.from([a, b], () => 'nothing got through for 20 cycles'));
});

test.each(['a', 'b'])(
  'a last block that was wrongly taken as ACKed is an error at both ends when %s hangs up',
  (closer) => {
    const ends = pair();
    const { a, b, cycles } = ends;
    a.write(bytes(5));
    cycles(1, (burst) => (burst.words ? { words: burst.words.map(() => 'ack') } : null));
    ends[closer].arq.command({ type: 'end' });
    cycles(60);
    expect([a.acknowledgedBytes, got(b).length, a.error, b.error]).toEqual([
      5,
      0,
      expect.any(String),
      expect.any(String),
    ]);
    expect([a.error, b.error].join()).toMatch(/gap/);
  },
);
