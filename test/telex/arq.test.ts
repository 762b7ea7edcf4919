import { expect, test } from 'vitest';
import { LinkStream } from '../../src-main/modes/link/stream.ts';
import { Terminal, transfer, Trial } from '../../src-main/modes/link/trial.ts';
import { monitorSitor } from '../../src-main/modes/sitor/arq/monitor.ts';
import { Traffic } from '../../src-main/modes/sitor/arq/traffic.ts';
import { BETA, bitsOfWords, CS1, CS2, CS3, Keyboard, RQ } from '../../src-main/modes/sitor/code.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { Conversation } from '../../src-main/station/link/conversation.ts';
import { greet } from '../../src-main/station/practice/coast-operator.ts';
import { runUntil } from '../support/links.ts';
import { bulletin, joined, keyed, mixed, onAir, otherSideband } from '../support/telex.ts';

const CLEAN = { mode: 'sitor-a', seed: 1, snrDb: 20, channel: 'awgn' };
const write = (text) => ({ type: 'write', bytes: Buffer.from(text) });
const textOf = (terminal) => Buffer.concat(terminal.received).toString();

function trialOf(caller, to, called, air = {}) {
  const station = (me, calling) => new Terminal({ mode: 'sitor-a', me, to: calling, leadMs: 50, ofdmExtension: 4 });
  return Object.assign(new Trial({ ...CLEAN, ...air }), { caller: station(caller, to), called: station(called, null) });
}

/** Two stations' rules joined directly. `isLost` says of each burst whether it is. */
function rulesOf(isLost = () => false) {
  const stations = [true, false].map((isMaster) => {
    const station = { text: '', acknowledged: 0 };
    station.traffic = new Traffic(isMaster, isMaster ? 'SHIP' : 'COAST', (event) => {
      if (event.type === 'data') station.text += event.bytes;
      if (event.type === 'progress') station.acknowledged = event.acknowledgedBytes;
    });
    return station;
  });
  const [master, slave] = stations.map(({ traffic }) => traffic);
  const pass = (words, to, isMaster) => {
    const wanted = to.expected === undefined ? 3 : 1;
    const whole = isMaster ? [null, null, ...words].slice(-wanted) : [...words, null, null].slice(0, wanted);
    to.hear(isLost() ? whole.map(() => null) : whole);
  };
  master.hear([CS1]);
  const cycle = () => {
    pass(master.speak(), slave, true);
    pass(slave.speak(), master, false);
  };
  const rephase = () => {
    master.resume();
    slave.resume();
    master.hear(slave.speak());
  };
  return { master, slave, stations, cycle, rephase };
}

test('no text is lost or doubled, whatever bursts are lost and whenever the turn changes or the link rephases', () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = new Random(seed);
    const { master, slave, stations, cycle, rephase } = rulesOf(() => random.uniform() < 0.25);
    const texts = [`${bulletin(60, seed)} 1+?2 ++ +`, `+? ${bulletin(60, -seed)}`];
    master.command(write(texts[0]));
    slave.command(write(texts[1]));
    for (let count = 0; count < 500; count++) {
      const chance = count < 300 ? random.uniform() : 1;
      if (chance < 0.1) random.pick([master, slave]).command({ type: random.pick(['takeOver', 'handOver']) });
      else if (chance < 0.15) rephase();
      cycle();
    }
    expect([seed, ...stations.map(({ text }) => text).toReversed()]).toEqual([seed, ...texts]);
    expect(stations.map(({ acknowledged }) => acknowledged)).toEqual(texts.map(({ length }) => length));
  }
});

test('WRU brings the answerback, and the turn comes back', () => {
  const { master, stations, cycle } = rulesOf();
  master.command(write('\u0005'));
  for (let count = 0; count < 12; count++) cycle();
  expect([stations[0].text, stations[1].acknowledged, master.expected]).toEqual(['COAST', 0, [CS1, CS2, CS3]]);
});

test('the IRS obeys a +? that is typed slowly, and holds the ISS off while its reader is behind', () => {
  const irs = new Traffic(false, '', () => {});
  const keyboard = new Keyboard();
  const answers = [
    [...keyboard.type('+'), BETA],
    [BETA, RQ, BETA],
    [BETA, BETA, ...keyboard.type('?')],
  ].map((block) => (irs.hear(block), irs.speak()));
  expect(answers).toEqual([[CS2], [CS2], [CS3]]);

  const { master, slave, stations, cycle } = rulesOf();
  master.command(write('WAIT'));
  const texts = [true, false].map((isHeld) => {
    slave.command({ type: 'hold', isHeld });
    for (let count = 0; count < 5; count++) cycle();
    return stations[1].text;
  });
  expect(texts).toEqual(['', 'WAIT']);
});

/** The caller says something, and the called station answers and ends the link. */
function contact(names, air) {
  const trial = trialOf(...names, air);
  const { caller, called } = trial;
  const [heard, peers] = [[], []];
  caller.onEvent = (event) => event.type === 'up' && caller.modem.command(write('QTC 1 AAAAAAAAA'));
  called.onEvent = (event) => {
    if (event.type !== 'up') return;
    peers.push(event.peer);
    called.modem.command(write('qsl 73'));
    called.modem.command({ type: 'end' });
  };
  while (trial.seconds < 30 && (caller.error === undefined || called.error === undefined))
    heard.push(mixed(trial.step(), trial.back.signal));
  return { results: [textOf(called), textOf(caller), peers, caller.error, called.error], air: joined(...heard) };
}

test.each([
  ['seven letters', ['235012345', '002320001', '002320001'], '235012345'],
  ['four letters', ['235012345', '1234', '002320001 1234'], 'UNKNOWN'],
])('a link by %s goes both ways, off frequency, far away and with clocks apart', (_, names, peer) => {
  const { results } = contact(names, { offsetHz: -100, clockPpm: 1000, pathDelayMs: 20, snrDb: 0 });
  expect(results).toEqual(['QTC 1 AAAAAAAAA', 'QSL 73', [peer], null, null]);
});

test('a listener in the other sideband follows a link, and tells the same text again from a repeat', () => {
  const { air } = contact(['364775427', '002320001', '002320001'], { snrDb: 5 });
  expect(monitorSitor(otherSideband(air)).map(({ station, text }) => `${station} ${text}`)).toEqual([
    '0 CALLING 002320001 (VVOTVVX)',
    '0 FROM 364775427 (PEARDBY)',
    '0 QTC 1 AAAAAAAAA',
    '0 OVER',
    '1 QSL 73',
    '1 END',
  ]);
});

test('a listener reads a set that holds a tone before and after its blocks, with its clock 1 % off', () => {
  const keyboard = new Keyboard();
  const words = Array.from('THE QUICK BROWN FOX JUMPS OVER').flatMap((each) => keyboard.type(each));
  const blocks = Array.from({ length: 13 }, (_, at) => [...words, ...Array(8).fill(BETA)].slice(3 * at, 3 * at + 3));
  const bits = blocks.flatMap((block) => [1, 1, 1, 1, ...bitsOfWords(block), 1, 1, ...Array(18).fill(2)]);
  const air = onAir(keyed(bits, { baud: 99, gain: (bit) => Number(bit < 2) }), 5);
  expect(monitorSitor(air).map(({ text }) => text)).toEqual(['THE QUICK BROWN FOX JUMPS OVER']);
});

test('a station whose identity differs by one letter keeps silent', () => {
  const trial = trialOf('235012345', '002320001', '002320002');
  let power = 0;
  while (trial.seconds < 10) {
    trial.step();
    power += trial.back.signal.reduce((total, sample) => total + sample ** 2, 0);
  }
  expect([power, trial.caller.upSeconds]).toEqual([0, null]);
});

test('a clean channel carries three characters a cycle', () => {
  const { intact, bitsPerSecond } = transfer(Buffer.from('RY'.repeat(40)), CLEAN);
  expect([intact, bitsPerSecond / 8 > 0.95 * 6.67]).toEqual([true, true]);
});

test('chat refuses what telex cannot carry and any file, and the practice coast station answers', async () => {
  const trial = new Trial(CLEAN);
  const [ours] = await Promise.all(
    [trial.caller, trial.called].map((terminal) => {
      let stream;
      const opened = Promise.withResolvers();
      terminal.onEvent = (event) => {
        if (event.type !== 'up') return stream?.handle(event);
        stream = new LinkStream(event.peer, event.mode, (command) => terminal.modem.command(command));
        const conversation = new Conversation(stream);
        if (terminal === trial.called) greet(conversation, () => 20);
        return opened.resolve(conversation);
      };
      if (terminal === trial.called) runUntil(trial, () => trial.caller.upSeconds !== null, 10);
      return opened.promise;
    }),
  );
  const lines = [];
  ours.on('item', ({ direction, text }) => direction === 'rx' && lines.push(text));
  expect(() => ours.say('fine\n50% done')).toThrow(/cannot carry %/);
  expect(() => ours.sendFile('a.txt', Buffer.from('A'))).toThrow(/only text/);
  ours.say('hello\nwru?');
  while (lines.length < 3 && trial.seconds < 40) {
    for (let step = 0; step < 50; step++) trial.step();
    await new Promise(setImmediate);
  }
  expect(lines).toEqual(['009990001', expect.stringMatching(/^009990002 DE PRACTICE COAST/), 'ROGER: HELLO (20 DB)']);
});
