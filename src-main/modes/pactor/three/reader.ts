// Reads PACTOR-III packets whose headers have been found, for a link and for a listener.
import type { LinkQuality } from '../../../../src-shared/link.ts';
import type { Baseband, Complex } from '../../../dsp/baseband.ts';
import type { Kernels } from '../../../dsp/kernels.ts';
import { mean, sum, toDb } from '../../../dsp/statistics.ts';
import { constellationOf, shownDb } from '../../link/quality.ts';
import type { Hearing } from '../arq/rules.ts';
import { isCopyOf, Memory } from '../memory.ts';
import { packetIn } from '../packet.ts';
import { carriersOf } from './bursts.ts';
import { channelOf } from './channel.ts';
import { encode } from './coding.ts';
import { Decoder, type Heard } from './decoder.ts';
import { symbolsOf, type Place } from './demodulator.ts';
import type { Header } from './headers.ts';
import { levelOf, rowsIn, toneHz } from './protocol.ts';

export interface Reading extends Omit<Hearing, 'header'> {
  heard: Heard;
}

const SNR_SAMPLING = 8;

/** The last rows' steps, with their 45° again. */
function stepsOf({ re, im }: Complex, count: number): Complex {
  const part = (of: (x: number, y: number) => number): Float32Array =>
    Float32Array.from({ length: count }, (_, back) => {
      const at = re.length - 1 - back;
      return of(re[at]! * re[at - 1]! + im[at]! * im[at - 1]!, im[at]! * re[at - 1]! - re[at]! * im[at - 1]!);
    });
  return { re: part((x, y) => x - y), im: part((x, y) => x + y) };
}

export function qualityOf({ header, carriers, channel }: Heard, offsetHz: number): LinkQuality {
  const snrs = channel.map((each) => mean(each.snrs));
  const shown = carriersOf(header.format, header.isFlipped, () => []).map(({ tone }, rank) => ({
    hz: toneHz(tone),
    snrDb: shownDb(toDb(snrs[rank]!)),
    success: null,
  }));
  return {
    snrDb: shownDb(toDb((100 * sum(snrs)) / 3000)),
    offsetHz,
    carriers: shown.toSorted((a, b) => a.hz - b.hz),
    constellation: constellationOf(carriers.map((carrier) => stepsOf(carrier, Math.min(56, rowsIn(header.format))))),
  };
}

export class ReaderThree {
  private readonly baseband: Baseband;
  private readonly decoder: Decoder;
  private readonly memory = new Memory();

  constructor(baseband: Baseband, kernels: Kernels) {
    this.baseband = baseband;
    this.decoder = new Decoder(kernels);
  }

  read(header: Header, place: Place): Reading {
    const { format, parity } = header;
    const carriers = symbolsOf(this.baseband, header, place);
    const heard = { header, carriers, channel: channelOf(carriers, levelOf(format).bitsPerSymbol) };
    const key = `${format.speed} ${rowsIn(format)} ${parity}`;
    const earlier = this.memory.recall(key);
    let [{ field, odds }, copies] = [this.decoder.decode(heard, earlier?.odds), 1 + (earlier?.copies ?? 0)];
    if (earlier !== undefined && field !== null && !isCopyOf(odds, encode(field, format))) field = null;
    // What is remembered may be of another packet.
    if (earlier !== undefined && field === null && copies > 2) {
      field = this.decoder.decode(heard).field;
      if (field !== null) copies = 1;
    }
    if (field === null) this.memory.add(key, odds);
    else this.memory.clear();
    const snrs = Float32Array.from(
      heard.channel.flatMap((each) => Array.from(each.snrs).filter((_, at) => at % SNR_SAMPLING === 0)),
    );
    return { packet: field && packetIn(field, format), copies, snrs, heard };
  }
}
