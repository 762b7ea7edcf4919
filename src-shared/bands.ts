import type { FtxMode } from './ftx.ts';

export const SERVICES = ['amateur', 'maritime'] as const;
export type Service = (typeof SERVICES)[number];

export interface Band {
  name: string;
  lowHz: number;
  highHz: number;
  /** Where each mode is usually worked, as a USB dial frequency. */
  dialsHz: Partial<Record<FtxMode, number>>;
}

function band(name: string, lowKhz: number, highKhz: number, ft8Khz?: number, ft4Khz?: number): Band {
  const dialsHz = { ...(ft8Khz && { ft8: 1000 * ft8Khz }), ...(ft4Khz && { ft4: 1000 * ft4Khz }) };
  return { name, lowHz: 1000 * lowKhz, highHz: 1000 * highKhz, dialsHz };
}

export const BANDS: Record<Service, readonly Band[]> = {
  // Names and edges of ADIF 3.1, which take in every ITU region; 60 m is cut to the span of national allocations.
  amateur: [
    band('2190m', 135.7, 137.8),
    band('630m', 472, 479),
    band('160m', 1800, 2000, 1840),
    band('80m', 3500, 4000, 3573, 3575),
    band('60m', 5250, 5450, 5357, 5357),
    band('40m', 7000, 7300, 7074, 7047.5),
    band('30m', 10_100, 10_150, 10_136, 10_140),
    band('20m', 14_000, 14_350, 14_074, 14_080),
    band('17m', 18_068, 18_168, 18_100, 18_104),
    band('15m', 21_000, 21_450, 21_074, 21_140),
    band('12m', 24_890, 24_990, 24_915, 24_919),
    band('10m', 28_000, 29_700, 28_074, 28_180),
    band('6m', 50_000, 54_000, 50_313, 50_318),
    band('4m', 70_000, 71_000, 70_154),
    band('2m', 144_000, 148_000, 144_174, 144_170),
    band('1.25m', 222_000, 225_000, 222_174),
    band('70cm', 420_000, 450_000, 432_174),
    band('23cm', 1_240_000, 1_300_000, 1_296_174),
  ],
  // Radio Regulations, Appendix 17.
  maritime: [
    band('4 MHz', 4063, 4438),
    band('6 MHz', 6200, 6525),
    band('8 MHz', 8195, 8815),
    band('12 MHz', 12_230, 13_200),
    band('16 MHz', 16_360, 17_410),
    band('18 MHz', 18_780, 18_900),
    band('19 MHz', 19_680, 19_800),
    band('22 MHz', 22_000, 22_855),
    band('25 MHz', 25_070, 25_210),
    band('26 MHz', 26_100, 26_175),
  ],
};

export function bandAt(service: Service, frequencyHz: number): Band | undefined {
  return BANDS[service].find(({ lowHz, highHz }) => frequencyHz >= lowHz && frequencyHz <= highHz);
}

export function formatKhz(frequencyHz: number): string {
  return `${Number((frequencyHz / 1000).toFixed(3))} kHz`;
}
