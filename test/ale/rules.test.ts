// The protocol alone, against a scripted radio and peer.
import { expect, test } from 'vitest';
import { formatFrame, parseFrame } from '../../src-main/modes/ale/frame-text.ts';
import { frameWords, readFrame } from '../../src-main/modes/ale/frame.ts';
import { rankChannels } from '../../src-main/modes/ale/protocol/link-quality.ts';
import { initialState, step } from '../../src-main/modes/ale/protocol/protocol.ts';
import { DEFAULT_ALE_SETTINGS } from '../../src-shared/ale.ts';
import { InputError } from '../../src-shared/errors.ts';
import { channelList, slotsOf } from '../support/ale.ts';

const channelsHz = channelList(3);
const SETTINGS = { ...DEFAULT_ALE_SETTINGS, address: 'TOM', channelsHz, exchangesLqa: false };
const QUIET = { hearsTones: false, isDeciding: false, coming: null, isBusy: false };

/** `radio` says how tuning and sending end: true, false, or undefined for never. */
function scripted(settings = {}, radio = { tunes: true, sends: true }) {
  const station = {
    state: initialState({ settings: { ...SETTINGS, ...settings }, nowMs: 0, seed: 1 }),
    log: [],
    sentMs: Infinity,
    all: (type) => station.log.filter((action) => action.type === type),
    sent: () => station.all('transmit').map(({ frame }) => formatFrame(frame)),
    outcomes: () => station.all('outcome').map(({ outcome }) => outcome),
    give(event) {
      const { state, actions } = step(Object.freeze(station.state), event);
      station.state = state;
      station.log.push(...actions);
      for (const { type, channelHz, words } of actions) {
        if (type === 'tune' && radio.tunes !== undefined)
          station.give({ type: 'tuned', channelHz, isDone: radio.tunes });
        if (type === 'transmit' && radio.sends !== undefined) station.sentMs = state.nowMs + 392 * words.length;
      }
    },
    wait(seconds, { ear = QUIET, until = '' } = {}) {
      for (let tick = 0; tick < 10 * seconds && station.state.phase.name !== until; tick++) {
        station.give({ type: 'tick', nowMs: station.state.nowMs + 100, ear });
        if (station.state.nowMs < station.sentMs) continue;
        station.sentMs = Infinity;
        station.give({ type: 'sent', isDone: radio.sends });
      }
    },
    hear(text) {
      const words = text.includes(':') ? slotsOf(text) : frameWords(parseFrame(text));
      const quality = { sinadDb: 10, ber: 0 };
      station.give({ type: 'frame', frame: { ...readFrame(words), words, endMs: station.state.nowMs - 400, quality } });
    },
  };
  station.wait(0.1);
  return station;
}

function linkedToBob(settings) {
  const station = scripted(settings);
  station.hear('TO TOM TIS BOB');
  station.wait(2);
  station.hear('TO TOM TIS BOB');
  return station;
}

test('a call tries each channel once, and remembers that they failed', () => {
  const station = scripted();
  station.give({ type: 'call', id: 1, to: 'BOB' });
  station.wait(60);
  expect(station.all('transmit').map(({ channelHz, words }) => [channelHz, words.length])).toEqual(
    channelsHz.map((hz) => [hz, 9]),
  );
  expect([station.outcomes(), station.state.qualities.map(({ failures }) => failures)]).toEqual([
    ['unanswered'],
    [1, 1, 1],
  ]);
});

test.each([
  ['TO TOM TIS BOB', 'answered', 1],
  ['TO TOM TWAS BOB', 'rejected', 0],
  ['TO TOM TIS ANN', 'unanswered', 0],
  ['TO:TOM TO:TOM TIS:BOB -', 'unanswered', 0],
])('the reply %s leaves a call %s', (reply, outcome, links) => {
  const station = scripted();
  station.give({ type: 'call', id: 1, to: 'BOB', channelHz: channelsHz[1] });
  station.wait(10, { until: 'awaitingResponse' });
  station.hear(reply);
  station.wait(10);
  expect([station.outcomes(), station.all('linked').length]).toEqual([[outcome], links]);
});

test.each([
  ['refuses to tune', { tunes: false, sends: true }, 0, 0],
  ['never says that it has tuned', { sends: true }, 0, 0],
  ['refuses to send', { tunes: true, sends: false }, 3, 0],
  ['never says that it has sent', { tunes: true }, 3, 3],
])('with a radio that %s, a call is given up', (_, radio, transmissions, stops) => {
  const station = scripted({}, radio);
  station.give({ type: 'call', id: 1, to: 'BOB' });
  station.wait(120);
  expect([station.outcomes(), station.sent().length, station.all('stopSending').length]).toEqual([
    ['refused'],
    transmissions,
    stops,
  ]);
});

test('ending stops a call at once, and cancels those that wait', () => {
  const station = scripted();
  for (const to of ['BOB', 'ANN']) station.give({ type: 'call', id: 1, to });
  station.wait(5, { until: 'sending' });
  station.give({ type: 'end' });
  expect(station.log.at(-1)).toEqual({ type: 'stopSending' });
  station.wait(30);
  expect([station.outcomes(), station.sent().length]).toEqual([['cancelled', 'cancelled'], 1]);
});

test.each([
  ['a call under TWAS', {}, 'TO TOM AMD HI TWAS BOB'],
  ['any call, when told to listen only', { answersCalls: false }, 'TO TOM AMD HI TIS BOB'],
  ['a caller whose address was lost', {}, 'TO:TOM TO:TOM CMD:HI_'],
])('there is no answer to %s, but its message is kept', (_, settings, call) => {
  const station = scripted(settings);
  station.hear(call);
  station.wait(5);
  expect([station.sent(), station.all('message')]).toMatchObject([[], [{ message: { text: 'HI' } }]]);
});

test('a late acknowledgment is a new call', () => {
  const station = scripted();
  station.hear('TO TOM TIS BOB');
  station.wait(6);
  station.hear('TO TOM TIS BOB');
  station.wait(6);
  expect([station.sent(), station.all('linked')]).toEqual([['TO BOB TIS TOM', 'TO BOB TIS TOM'], []]);
});

test('a link ignores other callers, lasts while it is held, and then ends when idle', () => {
  const station = linkedToBob();
  station.hear('TO TOM TIS ANN');
  station.hear('TO TOM TWAS ANN');
  station.give({ type: 'hold', isHeld: true });
  station.hear('TO TOM TIS BOB');
  station.wait(100);
  station.give({ type: 'hold', isHeld: false });
  station.wait(29);
  expect([station.sent().length, station.state.link.peers]).toEqual([1, ['BOB']]);
  station.wait(6);
  expect([station.sent().at(-1), station.all('unlinked')[0].reason]).toEqual(['TO BOB TWAS TOM', 'idle']);
});

test('a DTM is handed on, and a message that its link did not live to carry makes a new call', () => {
  const station = linkedToBob();
  station.give({ type: 'call', id: 1, to: 'BOB', amd: 'LATE' });
  station.hear('TO:TOM TO:TOM CMD:dwa DATA:bye CMD:x12 TWAS:BOB');
  station.wait(2);
  expect(station.all('message')).toMatchObject([
    { from: 'BOB', message: { kind: 'dtm', text: 'bye', isIntact: false } },
  ]);
  expect([station.sent().at(-1), station.all('transmit').at(-1).words.length]).toEqual([
    'TO BOB AMD "LATE" TIS TOM',
    11,
  ]);
});

test('sounds go out at their interval, and never on a busy channel or one that has left the list', () => {
  const station = scripted({ soundEveryMs: 60_000 });
  station.wait(110, { ear: { ...QUIET, isBusy: true } });
  station.wait(20, { until: 'listening' });
  expect(station.sent()).toEqual([]);
  station.give({ type: 'configure', settings: { ...SETTINGS, channelsHz: channelsHz.slice(1) } });
  station.wait(20);
  expect(station.all('transmit').map(({ channelHz }) => channelHz)).toEqual(channelsHz.slice(1));
});

test('a scanning call that never ends does not hold the scan for ever', () => {
  const station = scripted();
  const words = slotsOf('TO:TOM');
  station.wait(20, { ear: { ...QUIET, coming: { ...readFrame(words), words } } });
  expect(station.all('tune')).toHaveLength(2);
});

test('channels rank by their worse direction, by age and by failures', () => {
  const hz = channelList(5);
  const [good, fair] = [25, 8].map((sinadDb) => ({ sinadDb, ber: 0 }));
  const qualities = [
    { channelHz: hz[0], failures: 1 },
    { channelHz: hz[2], heard: good, atMs: -4 * 3_600_000 },
    { channelHz: hz[3], heard: good, reported: { sinadDb: 1, ber: 12 } },
    { channelHz: hz[4], heard: fair, reported: fair },
  ].map((quality) => ({ station: 'BOB', atMs: 0, heard: null, reported: null, failures: 0, ...quality }));
  const state = initialState({ settings: { ...SETTINGS, channelsHz: hz }, nowMs: 0, seed: 1, qualities });
  expect([rankChannels(state, 'BOB'), rankChannels(state, 'ANN')]).toEqual([hz.toReversed(), hz]);
});

test.each([
  { type: 'call', id: 1, to: 'TOM' },
  { type: 'call', id: 1, to: 'BOB', amd: '{' },
  { type: 'call', id: 1, to: 'BOB', channelHz: 1 },
  { type: 'hold', isHeld: true },
  { type: 'configure', settings: { ...SETTINGS, channelsHz: [] } },
  { type: 'configure', settings: { ...SETTINGS, address: '' } },
])('bad command %# is refused', (command) => {
  expect(() => scripted().give(command)).toThrow(InputError);
});
