// ALE stations that share several channels, in simulated time. Each knows only what its own receiver hears.
import { noiseRms } from '../../src-main/dsp/channel.ts';
import { BandPass } from '../../src-main/dsp/filters.ts';
import { Paths } from '../../src-main/dsp/paths.ts';
import { Random } from '../../src-main/dsp/random.ts';
import { AleController } from '../../src-main/modes/ale/controller.ts';
import { formatFrame } from '../../src-main/modes/ale/frame-text.ts';
import { renderWords } from '../../src-main/modes/ale/waveform.ts';
import { wordOf } from '../../src-main/modes/ale/word.ts';
import { Timeline } from '../../src-main/modes/link/air.ts';
import { DEFAULT_ALE_SETTINGS } from '../../src-shared/ale.ts';

const RATE = 12_000;
const BLOCK = 480;
/** From the request to the first tone, as with a sound card and a relay. */
const KEYING_SAMPLES = 0.1 * RATE;

/** Table A-II's channels, and its SNRs for 25, 50, 85 and 95 %, with how far below them Sparks is held. */
export const STANDARD_CHANNELS = {
  awgn: { delayMs: 0, dopplerHz: 0, snrsDb: [-2.5, -1.5, -0.5, 0], belowDb: 5 },
  good: { delayMs: 0.52, dopplerHz: 0.1, snrsDb: [0.5, 2.5, 5.5, 8.5], belowDb: 3 },
  poor: { delayMs: 2.2, dopplerHz: 1, snrsDb: [1, 3, 6, 11], belowDb: 3 },
};
export const STANDARD_SHARES = [0.25, 0.5, 0.85, 0.95];

export const channelList = (count) => Array.from({ length: count }, (_, index) => 4_000_000 + 1_000_000 * index);

export function randomAddress(random, length = 3) {
  return Array.from({ length }, () => random.pick('ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789')).join('');
}

/** From words such as `TO:BOB`, with `_` for a space and `-` for a lost word. */
export const slotsOf = (text) =>
  text.split(' ').map((word) => (word === '-' ? null : wordOf(...word.replaceAll('_', ' ').split(':'))));

export class AleAir {
  stations = [];
  samples = 0;
  /** Other users of a channel: a function from the sample's number to its value, where the noise has an RMS of 1. */
  intruders = new Map();
  paths = new Map();

  /** `conditions(channelHz, from, to)` gives `snrDb` and any of `delayMs`, `dopplerHz` and `offsetHz`; null is no path. */
  constructor(seed, conditions) {
    this.random = new Random(seed);
    this.conditions = conditions;
  }

  get nowMs() {
    return (1000 * this.samples) / RATE;
  }

  add(address, settings) {
    const station = {
      address,
      channelHz: null,
      /** Every action, with its time. */
      log: [],
      all: (type) => station.log.filter((action) => action.type === type),
      sent: () => station.all('transmit').map(({ frame }) => formatFrame(frame)),
      command: (command) => station.controller.command(command),
      timeline: Object.assign(new Timeline(), { position: this.samples }),
      filter: new BandPass(300, 3050, RATE),
      sendingUntil: null,
      controller: new AleController(
        {
          settings: { ...DEFAULT_ALE_SETTINGS, address, ...settings },
          nowMs: this.nowMs,
          seed: Math.floor(this.random.between(0, 2 ** 30)),
        },
        (action) => this.obey(station, action),
      ),
    };
    this.stations.push(station);
    return station;
  }

  obey(station, action) {
    station.log.push({ ...action, atMs: this.nowMs });
    if (action.type === 'tune') {
      station.channelHz = action.channelHz;
      station.command({ type: 'tuned', channelHz: action.channelHz, isDone: true });
    } else if (action.type === 'stopSending') {
      station.timeline.cut(this.samples);
      station.sendingUntil = this.samples;
    } else if (action.type === 'transmit') this.send(station, action.words);
  }

  send(station, words) {
    const samples = renderWords(words);
    station.timeline.add({ atSample: this.samples + KEYING_SAMPLES, samples, rms: Math.SQRT1_2 });
    station.sendingUntil = this.samples + KEYING_SAMPLES + samples.length;
  }

  /** A path goes on fading for three seconds after a transmission, which spans a handshake's gaps, and then waits. */
  carry(from, to, sent, heard) {
    if (from.sendingUntil !== null) from.lastSent = this.samples;
    const key = `${from.address} ${to.address} ${from.channelHz}`;
    const conditions = this.conditions(from.channelHz, from.address, to.address);
    if (conditions === null || from.channelHz !== to.channelHz || !(this.samples - from.lastSent < 3 * RATE)) return;
    if (!this.paths.has(key))
      this.paths.set(key, new Paths({ delayMs: 0, dopplerHz: 0, offsetHz: 0, ...conditions }, RATE, this.random));
    const faded = this.paths.get(key).push(sent);
    const gain = 1 / noiseRms(1, conditions.snrDb, 3000, RATE);
    for (let index = 0; index < BLOCK; index++) heard[index] += gain * faded[index];
  }

  step() {
    const sent = this.stations.map(({ timeline }) => timeline.play(BLOCK));
    const blocks = this.stations.map((to) => {
      const heard = new Float32Array(BLOCK);
      if (to.sendingUntil !== null) return heard;
      const intruder = this.intruders.get(to.channelHz);
      for (let index = 0; index < BLOCK; index++)
        heard[index] = this.random.gaussian() + (intruder?.(this.samples + index) ?? 0);
      this.stations.forEach((from, index) => from !== to && this.carry(from, to, sent[index], heard));
      to.filter.apply(heard);
      return heard;
    });
    this.samples += BLOCK;
    this.stations.forEach((station, index) => {
      station.controller.hear(blocks[index]);
      if (station.sendingUntil === null || this.samples < station.sendingUntil) return;
      station.sendingUntil = null;
      station.command({ type: 'sent', isDone: true });
    });
  }

  /** Whether `isDone` came true within the time. */
  run(seconds, isDone = () => false) {
    for (const end = this.samples + seconds * RATE; this.samples < end && !isDone();) this.step();
    return isDone();
  }
}

/**
 * The test of A.4.2.3: one call, of 23 words, to a station that scans ten channels and may be anywhere among them.
 * Both must be linked within 14 s of the first transmission. It gives the seconds taken, or null.
 */
export function standardTrial(conditions, dwellMs, seed) {
  const air = new AleAir(seed, () => conditions);
  const channelsHz = channelList(10);
  const settings = { channelsHz, dwellMs, isAleOnly: true, exchangesLqa: false };
  const called = air.add(`B${randomAddress(air.random, 2)}`, settings);
  air.run(air.random.between(0, dwellMs / 1000));
  const caller = air.add(`A${randomAddress(air.random, 2)}`, settings);
  caller.command({ type: 'call', id: 1, to: called.address, channelHz: air.random.pick(channelsHz) });
  if (!air.run(8, () => caller.all('transmit').length > 0)) return null;
  const startMs = air.nowMs;
  const isLinked = () => [caller, called].every(({ controller }) => controller.state.link !== null);
  return air.run(14, isLinked) ? (air.nowMs - startMs) / 1000 : null;
}
