// The practice band's ALE stations: whole controllers that scan our list, each well heard on other channels.
import { DEFAULT_ALE_SETTINGS, type AleSettings } from '../../../src-shared/ale.ts';
import { noiseRms } from '../../dsp/channel.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import type { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import { fromDb } from '../../dsp/statistics.ts';
import { AleController } from '../../modes/ale/controller.ts';
import { frameWords, scanningWordsFor } from '../../modes/ale/frame.ts';
import type { AleAction } from '../../modes/ale/protocol/state.ts';
import { renderWords } from '../../modes/ale/waveform.ts';

/** The operator's radio, as the band sees it. */
export interface AleRadio {
  dialHz(): number | null;
  settings(): AleSettings;
  /** It only scans. */
  isIdle(): boolean;
}

interface Signal {
  channelHz: number | null;
  samples: Float32Array;
  startMs: number;
}

/** SNR in 3 kHz, both ways, from the lowest channel to the highest: the further away, the higher it has to be. */
const STATIONS = [
  { address: 'Q1BAY', place: '80 MILES AWAY', snrsDb: [22, 16, 6, -3, -30] },
  { address: 'Q2CAPE', place: '600 MILES AWAY', snrsDb: [-2, 9, 20, 12, 2] },
  { address: 'Q3ISLE', place: '2500 MILES AWAY', snrsDb: [-30, -30, 1, 11, 17] },
];
const NOISE_RMS = 0.02;
/** The amplitude of a tone at 0 dB. */
const ZERO_DB_AMPLITUDE = (Math.SQRT2 * NOISE_RMS) / noiseRms(1, 0, 3000, SAMPLE_RATE_HZ);
const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;
const KEYING_MS = 100;
const SOUND_GAP_MS = 500;

const endOf = ({ startMs, samples }: Signal): number => startMs + samples.length / SAMPLES_PER_MS;

function mixInto(block: Float32Array, blockMs: number, { samples, startMs }: Signal, snrDb: number): void {
  const first = Math.round((blockMs - startMs) * SAMPLES_PER_MS);
  const amplitude = ZERO_DB_AMPLITUDE * Math.sqrt(fromDb(snrDb));
  const end = Math.min(block.length, samples.length - first);
  for (let index = Math.max(0, -first); index < end; index++) block[index]! += amplitude * samples[first + index]!;
}

class NetStation {
  readonly facts: (typeof STATIONS)[number];
  readonly controller: AleController;
  signal: Signal | null = null;
  private nowMs = monotonicMs();

  constructor(facts: (typeof STATIONS)[number], { channelsHz, nets }: AleSettings, seed: number) {
    const { address } = facts;
    const theirNets = nets.filter((net) => net.address !== address);
    const settings = { ...DEFAULT_ALE_SETTINGS, address, channelsHz, nets: theirNets, isAleOnly: true };
    this.facts = facts;
    this.controller = new AleController({ settings, nowMs: this.nowMs, seed }, (action) => this.handle(action));
  }

  snrOn(channelHz: number | null): number {
    const { snrsDb } = this.facts;
    const { channelsHz } = this.controller.state.settings;
    const lower = channelsHz.filter((hz) => hz < (channelHz ?? 0)).length;
    return snrsDb[Math.floor(((lower + 0.5) * snrsDb.length) / channelsHz.length)] ?? -Infinity;
  }

  hear(block: Float32Array, startMs: number): void {
    this.nowMs = startMs + block.length / SAMPLES_PER_MS;
    if (this.signal !== null && startMs >= endOf(this.signal)) {
      this.signal = null;
      this.controller.command({ type: 'sent', isDone: true });
    }
    this.controller.hear(block);
  }

  private handle(action: AleAction): void {
    const { controller, facts } = this;
    if (action.type === 'tune') controller.command({ type: 'tuned', channelHz: action.channelHz, isDone: true });
    else if (action.type === 'transmit')
      this.signal = { ...action, samples: renderWords(action.words), startMs: this.nowMs + KEYING_MS };
    else if (action.type === 'message' && action.to === facts.address && action.from !== null) {
      const amd = `ROGER. I AM ${facts.place}`;
      if (controller.state.jobs.length === 0) controller.command({ type: 'call', id: 0, to: action.from, amd });
    }
  }
}

export class AleNet {
  private readonly radio: AleRadio;
  private readonly random: Random;
  private stations: NetStation[] = [];
  private key = '';
  private ours: Signal | null = null;
  private sound: (Signal & { station: NetStation }) | null = null;
  private sounds = 0;

  constructor(radio: AleRadio, random: Random) {
    this.radio = radio;
    this.random = random;
  }

  hearUs(samples: Float32Array, startMs: number): void {
    this.ours = { channelHz: this.radio.dialHz(), samples, startMs };
  }

  loseUs(atMs: number): void {
    const { ours } = this;
    if (ours !== null) ours.samples = ours.samples.subarray(0, Math.max(0, (atMs - ours.startMs) * SAMPLES_PER_MS));
  }

  generate(block: Float32Array, startMs: number): void {
    const dialHz = this.radio.dialHz();
    this.followSettings();
    this.soundInTurn(startMs);
    const { sound, ours } = this;
    for (let index = 0; index < block.length; index++) block[index] = NOISE_RMS * this.random.gaussian();
    const noise = block.toReversed();
    if (sound?.channelHz === dialHz) mixInto(block, startMs, sound, sound.station.snrOn(dialHz));
    for (const station of this.stations) {
      const { signal, controller } = station;
      const heard = noise.slice();
      if (signal?.channelHz === dialHz) mixInto(block, startMs, signal, station.snrOn(dialHz));
      if (ours?.channelHz === controller.state.channelHz) mixInto(heard, startMs, ours, station.snrOn(ours.channelHz));
      station.hear(heard, startMs);
    }
  }

  private followSettings(): void {
    const settings = this.radio.settings();
    const key = JSON.stringify([settings.channelsHz, settings.nets]);
    if (key === this.key) return;
    this.key = key;
    this.stations = STATIONS.map((facts) => new NetStation(facts, settings, this.random.between(0, 2 ** 30)));
  }

  /**
   * One channel at a time, and not by the controllers, which would be deaf to a call for a whole round. Each station
   * begins on its best channel, so that there is soon something to see.
   */
  private soundInTurn(nowMs: number): void {
    const { sound, stations, sounds } = this;
    // Practice is no place to wait for a free channel.
    if (!this.radio.isIdle()) this.sound = null;
    if (!this.radio.isIdle() || (sound !== null && nowMs < endOf(sound) + SOUND_GAP_MS)) return;
    if (stations.some(({ controller }) => controller.state.link !== null)) return;
    const station = stations[sounds % stations.length]!;
    const channelsHz = this.radio.settings().channelsHz.toSorted((a, b) => station.snrOn(b) - station.snrOn(a));
    const channelHz = channelsHz[Math.floor(sounds / stations.length) % channelsHz.length]!;
    const conclusion = { kind: 'TWAS', address: station.facts.address } as const;
    const words = frameWords({ to: [], from: null, messages: [], conclusion }, scanningWordsFor(channelsHz.length));
    const samples = renderWords(words);
    this.sound = { station, channelHz, samples, startMs: nowMs };
    this.sounds++;
  }
}
