// PACTOR-III's side of a link's cycle.
import { Kernels } from '../../../dsp/kernels.ts';
import type { Routine } from '../../link/modem.ts';
import type { Port } from '../../link/port.ts';
import type { Hearing } from '../arq/rules.ts';
import { breakInFormat, formatOf, type Format, type Packet, type Word } from '../packet.ts';
import { SYMBOL_TICKS, ticksIn } from '../tones.ts';
import { CYCLES_PER_LONG, type Keying, type Layer, type Sound, type Track } from '../track.ts';
import { MISSES_BEFORE_SEARCH, readWord, untilWord } from '../word-ear.ts';
import { markerCarriers, packetCarriers, wordCarriers } from './bursts.ts';
import { refine } from './demodulator.ts';
import {
  findHeader,
  BREAK_INS,
  headerPatterns,
  HEADERS,
  WORD_PATTERNS,
  type FoundHeader,
  type Header,
} from './headers.ts';
import { Modulator, SKIRT_TICKS } from './modulator.ts';
import { HEADER_SYMBOLS, levelOf, LEVELS, packetTicks, symbolsIn, WORD_SYMBOLS } from './protocol.ts';
import { qualityOf, ReaderThree } from './reader.ts';

export const ENTRY = formatOf(3, 1);
const ENTRIES = headerPatterns([ENTRY]);
const WORD_TICKS = (WORD_SYMBOLS + 1.5) * SYMBOL_TICKS;

/** `sureOdds` are those that noise reaches about once in a thousand times. */
const NEAR = { reachTicks: ticksIn(4), spreadHz: 0, fineHz: 4, sureOdds: 14 };
const FAR = { reachTicks: ticksIn(60), spreadHz: 20, fineHz: 6, sureOdds: 21 };
type Size = typeof NEAR;
/** Against the second of the formats that are expected, any other, and the swap that is not expected. */
const PENALTIES = { second: 1.5, other: 5, swap: 5 };
const SURE_PARITY_LEAD = 14;
/** Timing and frequency are worked out before these last symbols, so that little is left to do after the packet. */
const LATE_SYMBOLS = 8;
/** A header this far from where it was expected has moved, and is not just blurred by noise. */
const MOVED_TICKS = ticksIn(2.5);

interface Found extends FoundHeader {
  size: Size;
  isSure: boolean;
}

const setsFor = (expected: Format[]): (typeof HEADERS)[] => [
  ...new Set(expected.map(({ isBreakIn }) => (isBreakIn ? BREAK_INS : HEADERS))),
];

export class LayerThree implements Layer {
  readonly skirtTicks = SKIRT_TICKS;
  readonly shiftTicks = (symbolsIn(ENTRY) - 1 - WORD_SYMBOLS) * SYMBOL_TICKS;
  readonly breakInTicks = packetTicks(breakInFormat(3));
  private readonly port: Port;
  private readonly modulator: Modulator;
  private readonly reader: ReaderThree;

  constructor(port: Port, equalizer: number) {
    const kernels = new Kernels();
    this.port = port;
    this.modulator = new Modulator(kernels, equalizer);
    this.reader = new ReaderThree(port.baseband, kernels);
  }

  packetSound(packet: Packet, { isFlipped, offsetHz }: Keying, tail?: number[]): Sound {
    return this.modulator.sound(packetCarriers(packet, isFlipped, tail), levelOf(packet.format).crestDb, offsetHz);
  }

  wordSound(word: Word, { isFlipped, offsetHz }: Keying): Sound {
    return this.modulator.sound(wordCarriers(word, isFlipped), LEVELS[0]!.crestDb, offsetHz);
  }

  markerSound(parity: number, { isFlipped, offsetHz }: Keying): Sound {
    return this.modulator.sound(markerCarriers(parity, isFlipped), LEVELS[0]!.crestDb, offsetHz);
  }

  *hearWord(track: Track): Routine<Word | null> {
    yield* untilWord(this.port, this, WORD_PATTERNS, track, WORD_TICKS);
    return readWord(this.port.baseband, WORD_PATTERNS, track);
  }

  *hearPacket(track: Track, expected: Format[]): Routine<Hearing> {
    let found = yield* this.find(track, 0, expected);
    // The sender may not be in a long cycle, or not in the one that we think.
    for (let cycles = 1; !found.isSure && found.key.format.isLong && cycles < CYCLES_PER_LONG; cycles++) {
      const later = yield* this.find(track, cycles, expected);
      if (later.isSure) track.advance(cycles, track.mine, track.theirs);
      if (later.isSure) found = later;
    }
    const hearing = yield* this.read(track, found);
    if (found.key.format.isLong) track.advance(CYCLES_PER_LONG - 1, track.mine, track.theirs);
    return hearing;
  }

  /** Whatever is there is read as the entry packet, so that the time is not lost to a header found in noise. */
  *hearEntry(track: Track): Routine<Hearing> {
    return yield* this.read(track, yield* this.find(track, 0, [ENTRY], [ENTRIES]));
  }

  private *read(track: Track, found: Found): Routine<Hearing> {
    const { port } = this;
    const { key: header, size, isSure } = found;
    const { format } = header;
    const hasMoved = size === FAR || (isSure && Math.abs(found.tick - track.theirs.tick) > MOVED_TICKS);
    const rough = hasMoved ? found : { tick: track.theirs.tick, offsetHz: track.offsetHz };
    const early = symbolsIn(format) - LATE_SYMBOLS;
    yield* port.untilHeard(rough.tick + (early + 2) * SYMBOL_TICKS);
    // A control signal's frequency is in doubt by 12.5 Hz, as it has two forms.
    const place = refine(port.baseband, header, rough, format.isBreakIn ? 16 : size.fineHz, early);
    yield* port.untilHeard(place.tick + packetTicks(format));
    const { heard, ...hearing } = this.reader.read(header, place);
    const isRead = hearing.packet !== null;
    if (isRead || isSure) {
      const gain = hasMoved ? 1 : isRead ? 0.7 : 0.3;
      track.follow({ ...place, isFlipped: header.isFlipped }, gain, gain);
      port.emit({ type: 'quality', quality: qualityOf(heard, track.offsetHz) });
    } else track.miss();
    const parity = found.parityLead > SURE_PARITY_LEAD ? header.parity : null;
    return { ...hearing, header: isSure ? { format, parity } : null };
  }

  /** The header that is so many cycles after the one expected. */
  private *find(track: Track, cycles: number, expected: Format[], sets = setsFor(expected)): Routine<Found> {
    const isLost = track.misses >= MISSES_BEFORE_SEARCH;
    const slot = { ...track.theirs };
    track.advance(cycles, slot);
    const headTicks = sets.includes(BREAK_INS) ? WORD_TICKS : (HEADER_SYMBOLS + 3) * SYMBOL_TICKS;
    yield* this.port.untilHeard(slot.tick + headTicks + (isLost ? FAR : NEAR).reachTicks);
    const penaltyOf = ({ format, isFlipped }: Header): number => {
      const rank = expected.findIndex(({ speed, isLong }) => speed === format.speed && isLong === format.isLong);
      const forFormat = rank === 0 || format.isBreakIn ? 0 : rank === 1 ? PENALTIES.second : PENALTIES.other;
      return forFormat + (isFlipped === slot.isFlipped ? 0 : PENALTIES.swap);
    };
    const look = (size: Size): Found => {
      const area = { ...size, tick: slot.tick, offsetHz: track.offsetHz };
      const [best] = sets
        .map((set) =>
          findHeader(
            this.port.baseband,
            set,
            set === BREAK_INS ? { ...area, spreadHz: FAR.spreadHz } : area,
            penaltyOf,
          ),
        )
        .toSorted((a, b) => b.odds - a.odds);
      return { ...best!, size, isSure: best!.odds > size.sureOdds };
    };
    const near = look(NEAR);
    const far = isLost ? look(FAR) : near;
    return far.odds - FAR.sureOdds > near.odds - NEAR.sureOdds ? far : near;
  }
}
