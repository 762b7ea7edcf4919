// Where a signal may be sent. The test is on the band that it occupies, not on the dial.
import { BANDS, formatKhz, type Service } from '../../src-shared/bands.ts';

type Span = readonly [lowKhz: number, highKhz: number];

/** A voice channel reaches 3 kHz up from its carrier. */
const voice = (carrierKhz: number): Span => [carrierKhz, carrierKhz + 3];
/** DSC, telex and safety broadcasts are on a raster of 0.5 kHz. */
const narrow = (centreKhz: number): Span => [centreKhz - 0.25, centreKhz + 0.25];

/** Radio Regulations, Appendix 15. */
const PROTECTED: readonly (readonly [use: string, spans: readonly Span[]])[] = [
  [
    'distress and calling band',
    [
      [495, 505],
      [2173.5, 2190.5],
    ],
  ],
  ['voice distress channel', [4125, 6215, 8291, 12_290, 16_420].map(voice)],
  ['search and rescue channel', [3023, 5680].map(voice)],
  ['DSC distress channel', [4207.5, 6312, 8414.5, 12_577, 16_804.5].map(narrow)],
  ['telex distress channel', [4177.5, 6268, 8376.5, 12_520, 16_695].map(narrow)],
  [
    'safety broadcast channel',
    [490, 518, 4209.5, 4210, 6314, 8416.5, 12_579, 16_806.5, 19_680.5, 22_376, 26_100.5].map(narrow),
  ],
];

/** Why a signal from `lowHz` to `highHz` may not be sent, or null if it may. */
export function frequencyRefusal(service: Service, lowHz: number, highHz: number): string | null {
  const signal = `a signal at ${formatKhz(Math.round((lowHz + highHz) / 2))}`;
  for (const [use, spans] of PROTECTED) {
    const span = spans.find(([lowKhz, highKhz]) => lowHz <= 1000 * highKhz && highHz >= 1000 * lowKhz);
    if (span !== undefined) return `${signal} would overlap the ${use} ${span[0]}–${span[1]} kHz`;
  }
  const isInBand = BANDS[service].some((band) => lowHz >= band.lowHz && highHz <= band.highHz);
  return isInBand ? null : `${signal} would not be inside the ${service} bands`;
}
