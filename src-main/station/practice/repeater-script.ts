// What the practice repeater sends: itself, its users in turn, and telemetry between them. No country has calls in Q.
import { gridOf, type Position } from '../../../src-shared/grid.ts';
import { EVERYONE, type Relayed, type SttCommand } from '../../../src-shared/stt.ts';
import type { Random } from '../../dsp/random.ts';

export const REPEATER_CALL = 'Q0RPT';
const USERS = [
  { call: 'Q1CAR', to: 'Q2HIL', north: -0.12, east: -0.35, dbm: -101, info: 'Mobile, on the ring road' },
  { call: 'Q2HIL', to: 'Q1CAR', north: 0.27, east: 0.1, dbm: -78, info: 'Hilltop, 5 watts' },
  { call: 'Q3SEA', to: EVERYONE, north: -0.05, east: 0.48, dbm: -112, info: 'Handheld, at anchor' },
];
const NOTICE = 'Net tonight at eight, all welcome';
/** How far the mobile drives between its turns. */
const DRIVE_DEG = 0.02;
const [TALKING, QUIET] = [0x80, 0x82];
const NOISE_DBM = -128;

export interface Passage {
  commands: SttCommand[];
  isSpoken: boolean;
}

export class RepeaterScript {
  private readonly site: Position;
  private readonly random: Random;
  private readonly nowMs: () => number;
  private readonly startMs: number;
  private blocks = 0;

  /** It stands a little way from `home`. */
  constructor(home: Position, random: Random, nowMs: () => number) {
    const within = (degrees: number, limit: number): number => Math.max(-limit, Math.min(limit, degrees));
    this.site = {
      latitudeDeg: within(home.latitudeDeg + 0.1, 89),
      longitudeDeg: within(home.longitudeDeg + 0.12, 179),
    };
    this.random = random;
    this.nowMs = nowMs;
    this.startMs = nowMs();
  }

  *passages(): Generator<Passage, never> {
    const { latitudeDeg, longitudeDeg } = this.site;
    for (let round = 0; ; round++) {
      yield this.passage(null, [
        { name: 'QTH', place: { locator: gridOf(latitudeDeg, longitudeDeg) } },
        { name: 'INFO', text: 'Practice repeater' },
      ]);
      for (const [index, { call, to, north, east, dbm, info }] of USERS.entries()) {
        const driven = index === 0 ? DRIVE_DEG * (round % 30) : 0;
        const position = { latitudeDeg: latitudeDeg + north, longitudeDeg: longitudeDeg + east + driven };
        yield this.relay(call, to, dbm, position, { text: info });
      }
      const message = { utcMs: this.startMs, from: null, to: null, text: NOTICE };
      yield this.passage(null, [
        { name: 'QRG', frequencyKhz: 145_600 },
        { name: 'QTC', message },
      ]);
      yield this.passage(null, [this.statistics(round)]);
    }
  }

  /** A report on an over of the operator's. */
  answer(call: string, hadMessage: boolean): Passage {
    const text = hadMessage ? 'Message received' : 'Welcome, you are readable';
    return this.passage(null, [{ name: 'QTC', message: { utcMs: this.nowMs(), from: null, to: call, text } }]);
  }

  relay(from: string, to: string, dbm: number, position: Position | null, content: Relayed['content']): Passage {
    const report = { kind: 'INFO', userBits: 0, strength: dbm } as const;
    return this.passage(dbm, [{ name: 'QSP', from, to, report, position, content }]);
  }

  /** `dbm` is the strength of whoever is talking. */
  private passage(dbm: number | null, commands: SttCommand[]): Passage {
    const call: SttCommand = { name: 'QRZ', from: REPEATER_CALL, to: EVERYONE };
    const telemetry = (): SttCommand => this.telemetry(dbm);
    return {
      commands: [call, telemetry(), ...commands.flatMap((command) => [command, telemetry()]), telemetry()],
      isSpoken: dbm !== null,
    };
  }

  /** Strength alternates with an analog value: a battery that sags while someone talks. */
  private telemetry(dbm: number | null): SttCommand {
    const wobble = (value: number, by: number): number => Math.round(value + this.random.between(-by, by));
    const state = dbm === null ? QUIET : TALKING;
    if (this.blocks++ % 2 === 1) {
      const level = { analog: 1, value: wobble(dbm === null ? 52 : 47, 1) } as const;
      return { name: 'TELE', blocks: [{ userBits: 0, level, state, flags: 0b1110 }] };
    }
    const level = { strength: wobble(dbm ?? NOISE_DBM, 3) };
    const flutterPerSecond = dbm === null || dbm > -90 ? 0 : wobble(4, 3);
    const squelch = { squelch: 0b11_010, zeroOffsetMv: 10.16, thresholdDbm: wobble(-120, 1), flutterPerSecond };
    return { name: 'TELE', blocks: [{ userBits: 0, level, state, flags: 0b1110, ...squelch }] };
  }

  private statistics(round: number): SttCommand {
    const utcMs = this.nowMs();
    return {
      name: 'STAT',
      kind: 'daily',
      utcMs,
      resetStatus: 0,
      restarts: 1,
      pttSeconds: Math.round((utcMs - this.startMs) / 1000) % 2 ** 16,
      freeRam: 412,
      setup: [0, 0, 0, 0, 0, 0],
      counters: [14, 3, 0, 0, (USERS.length * (round + 1)) % 256, 2, 5, 1, 6, 0, 2, 1],
      restHex: '',
    };
  }
}
