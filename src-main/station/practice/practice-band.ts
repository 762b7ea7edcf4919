// A band of simulated stations, as audio with fading and noise. They hear us through the real decoder, and each other
// directly. Nothing here touches a device.
import { SIGNAL_WIDTH_HZ, SLOT_MS, slotStartAt, type FtxMode } from '../../../src-shared/ftx.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { GeneratedPort } from '../../audio/generated-port.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { Random } from '../../dsp/random.ts';
import { SAMPLE_RATE_HZ } from '../../dsp/sample-rate.ts';
import type { DecodeService } from '../../modes/ftx/decode-job.ts';
import { NO_KNOWLEDGE } from '../../modes/ftx/decoder/hypotheses.ts';
import { Listener } from '../../modes/ftx/listener.ts';
import { packMessage } from '../../modes/ftx/message/message.ts';
import { PROTOCOLS } from '../../modes/ftx/protocol.ts';
import type { Heard } from '../../modes/ftx/sequencer/state.ts';
import { audioStartSeconds, Waveform } from '../../modes/ftx/waveform.ts';
import type { Clock } from '../clock.ts';
import { AleNet, type AleRadio } from './ale-net.ts';
import { CoastMail } from './coast-mail.ts';
import { CoastStation } from './coast-station.ts';
import { FadedSignal } from './faded-signal.ts';
import { Repeater } from './repeater.ts';
import { inventStations } from './roster.ts';
import { SafetyChannels } from './safety-channels.ts';
import { SimulatedStation, type Role } from './simulated-station.ts';

const ROLES: readonly Role[] = ['runner', 'hunter', 'host', 'runner', 'hunter'];
const STATIONS = 35;
const LOWEST_HZ = 300;
const HIGHEST_HZ = 2800;
const NOISE_RMS = 0.02;
/** The amplitude of a signal at 0 dB: as much power as the noise in 2500 Hz. */
const ZERO_DB_AMPLITUDE = NOISE_RMS * Math.sqrt((2 * 2500) / (SAMPLE_RATE_HZ / 2));
/** How far through a slot the stations decode us: after our signal, and in time to answer. */
const LISTENING_FRACTION = 0.89;
const ANSWER_CHANCE = 0.6;
/** Slots that are played through unheard at the start, so that QSOs are already under way. */
const WARM_UP_SLOTS = 7;
const SAMPLES_PER_MS = SAMPLE_RATE_HZ / 1000;

interface Scene {
  mode: FtxMode;
  /** Changes when other stations are needed. */
  key: string;
  stations: SimulatedStation[];
  listener: Listener;
  slotMs: number;
  signals: FadedSignal[];
  /** What we have sent in this slot, and who was transmitting meanwhile. */
  ours: { samples: Float32Array; startMs: number } | null;
  speakers: Set<SimulatedStation>;
}

const sceneKey = ({ mode, dialHz, activity }: Settings): string => `${mode} ${dialHz} ${activity}`;

export class PracticeBand extends GeneratedPort {
  readonly outputProblem = null;
  private readonly clock: Clock;
  private readonly settings: () => Settings;
  private readonly decode: DecodeService;
  private readonly random: Random;
  private readonly noise: Random;
  private readonly mail = new CoastMail();
  private readonly safety: SafetyChannels;
  private scene: Scene;
  /** Has the channel to itself while the Link screen has the radio. */
  private coast: CoastStation | null = null;
  /** ... and so has this, while STT is on. */
  private repeater: Repeater | null = null;
  /** ... and these, while ALE has the radio and no data mode does. */
  private aleNet: AleNet | null = null;

  constructor(clock: Clock, settings: () => Settings, decode: DecodeService, seed: number) {
    super();
    this.clock = clock;
    this.settings = settings;
    this.decode = decode;
    this.random = new Random(seed);
    this.noise = new Random(seed + 1);
    this.safety = new SafetyChannels(this.noise);
    this.scene = this.newScene();
  }

  override setLinking(isLinking: boolean): void {
    super.setLinking(isLinking);
    this.coast = isLinking ? new CoastStation(this.settings, this.random, this.mail) : null;
  }

  setAle(radio: AleRadio | null): void {
    this.aleNet = radio && new AleNet(radio, this.random);
  }

  setRepeater(isOn: boolean): void {
    this.repeater = isOn ? new Repeater(this.settings, this.random, () => this.clock.nowMs()) : null;
  }

  /** Whoever has the channel in place of the FT8 and FT4 stations. */
  private get guest(): Pick<CoastStation, 'hearUs' | 'loseUs' | 'generate'> | null {
    return this.coast ?? this.aleNet ?? this.repeater;
  }

  play(samples: Float32Array, startMs: number): void {
    if (this.guest !== null) {
      this.guest.hearUs(samples, startMs);
      return;
    }
    const { scene } = this;
    const slotStartMs = this.clock.toMonotonicMs(slotStartAt(this.clock.nowMs(), scene.mode));
    scene.ours ??= { samples: new Float32Array(SLOT_MS[scene.mode] * SAMPLES_PER_MS), startMs: slotStartMs };
    this.silence();
    const offset = Math.round((startMs - scene.ours.startMs) * SAMPLES_PER_MS);
    for (let index = this.playedSamples(); index < scene.ours.samples.length; index++)
      scene.ours.samples[index] = samples[index - offset] ?? 0;
  }

  silence(): void {
    this.guest?.loseUs(monotonicMs());
    this.scene.ours?.samples.fill(0, this.playedSamples());
  }

  protected generate(block: Float32Array, startMs: number): void {
    if (this.guest !== null) {
      if (this.aleNet !== null || !this.safety.generate(block, startMs, this.settings().dialHz))
        this.guest.generate(block, startMs);
      return;
    }
    const { mode } = this.settings();
    if (sceneKey(this.settings()) !== this.scene.key) this.scene = this.newScene();
    const { scene } = this;
    const utcMs = this.clock.toUtcMs(startMs);
    if (slotStartAt(utcMs, mode) !== scene.slotMs) this.beginSlot(scene, slotStartAt(utcMs, mode));
    if (scene.ours !== null && startMs - scene.ours.startMs > LISTENING_FRACTION * SLOT_MS[mode]) {
      // A decoder that fails leaves the stations deaf for one slot, as a fade would.
      this.hearUs(scene, scene.ours.samples).catch(() => {});
      scene.ours = null;
    }
    for (let index = 0; index < block.length; index++) block[index] = NOISE_RMS * this.noise.gaussian();
    scene.signals = scene.signals.filter((signal) => signal.addTo(block, startMs));
  }

  private playedSamples(): number {
    return Math.max(0, Math.round((monotonicMs() - (this.scene.ours?.startMs ?? 0)) * SAMPLES_PER_MS));
  }

  private newScene(): Scene {
    const settings = this.settings();
    const { mode } = settings;
    const spacingHz = (HIGHEST_HZ - LOWEST_HZ - SIGNAL_WIDTH_HZ[mode]) / STATIONS;
    const stations = inventStations(STATIONS, this.random).map((identity, index) => {
      const offsetHz = LOWEST_HZ + spacingHz * (index + 0.6 * this.random.uniform());
      return new SimulatedStation(identity, ROLES[index % ROLES.length]!, settings, offsetHz, this.random);
    });
    const scene: Scene = {
      mode,
      key: sceneKey(settings),
      stations,
      listener: new Listener(),
      slotMs: 0,
      signals: [],
      ours: null,
      speakers: new Set(),
    };
    for (const { call } of stations) scene.listener.book.remember(call);
    const slotMs = slotStartAt(this.clock.nowMs(), mode);
    for (let ago = WARM_UP_SLOTS; ago >= 0; ago--) this.beginSlot(scene, slotMs - ago * SLOT_MS[mode]);
    return scene;
  }

  private beginSlot(scene: Scene, slotMs: number): void {
    const protocol = PROTOCOLS[scene.mode];
    const spoken = scene.stations.flatMap((station) => {
      const text = station.speak(slotMs);
      return text === null ? [] : [{ station, message: packMessage(text) }];
    });
    scene.slotMs = slotMs;
    scene.speakers = new Set(spoken.map(({ station }) => station));
    scene.signals = spoken.map(({ station, message }) => {
      const { offsetHz, snrDb, dtSeconds, dopplerHz, role } = station;
      this.spread(
        scene,
        { exchanges: message.exchanges, slotMs, offsetHz, snrDb, isDoubtful: false },
        role === 'host' ? ANSWER_CHANCE : 0,
      );
      const startMs = this.clock.toMonotonicMs(slotMs + 1000 * (audioStartSeconds(protocol) + dtSeconds));
      const amplitude = ZERO_DB_AMPLITUDE * 10 ** (snrDb / 20);
      return new FadedSignal(
        new Waveform(protocol, message.payload, offsetHz),
        startMs,
        amplitude,
        dopplerHz,
        this.random,
      );
    });
  }

  private async hearUs(scene: Scene, ours: Float32Array): Promise<void> {
    const { mode, slotMs } = scene;
    const samples = ours.map((sample) => ZERO_DB_AMPLITUDE * sample + NOISE_RMS * this.noise.gaussian());
    const decodes = await this.decode({ mode, depth: 'fast', samples, knowledge: NO_KNOWLEDGE });
    for (const message of scene.listener.read(decodes, slotMs)) {
      const heard = { ...message, slotMs };
      const [exchange] = message.exchanges;
      // Whoever we call drops everything for us: practice is no place to wait in a pile-up.
      if (exchange?.content.kind === 'call' && exchange.from !== null)
        scene.stations.find(({ call }) => call === exchange.to)?.answer(heard);
      this.spread(scene, heard, 1);
    }
  }

  /** Every station that is not transmitting hears it; if it is a CQ, one of the hunters may answer. */
  private spread(scene: Scene, heard: Heard, answerChance: number): void {
    const listeners = scene.stations.filter((station) => !scene.speakers.has(station));
    const asHeardBy = (station: SimulatedStation): Heard => ({
      ...heard,
      snrDb: station.snrDb + this.random.between(-3, 3),
    });
    const [exchange] = heard.exchanges;
    for (const station of listeners) if (exchange?.to === station.call) station.hear(asHeardBy(station));
    const hunters = listeners.filter(
      ({ role, isIdle, call }) => role === 'hunter' && isIdle && call !== exchange?.from,
    );
    // Some are always left free for the operator's CQ.
    const isFree = hunters.length > (answerChance === 1 ? 0 : 2);
    if (exchange?.content.kind !== 'cq' || !isFree || this.random.uniform() >= answerChance) return;
    const hunter = this.random.pick(hunters);
    hunter.answer(asHeardBy(hunter));
  }
}
