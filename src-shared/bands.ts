export const SERVICES = ['amateur', 'maritime'] as const;
export type Service = (typeof SERVICES)[number];

export interface Band {
  name: string;
  lowHz: number;
  highHz: number;
}

function band(name: string, lowKhz: number, highKhz: number): Band {
  return { name, lowHz: 1000 * lowKhz, highHz: 1000 * highKhz };
}

export const BANDS: Record<Service, readonly Band[]> = {
  // Names and edges of ADIF 3.1, which take in every ITU region; 60 m is cut to the span of national allocations.
  amateur: [
    band('2190m', 135.7, 137.8),
    band('630m', 472, 479),
    band('160m', 1800, 2000),
    band('80m', 3500, 4000),
    band('60m', 5250, 5450),
    band('40m', 7000, 7300),
    band('30m', 10_100, 10_150),
    band('20m', 14_000, 14_350),
    band('17m', 18_068, 18_168),
    band('15m', 21_000, 21_450),
    band('12m', 24_890, 24_990),
    band('10m', 28_000, 29_700),
    band('6m', 50_000, 54_000),
    band('4m', 70_000, 71_000),
    band('2m', 144_000, 148_000),
    band('1.25m', 222_000, 225_000),
    band('70cm', 420_000, 450_000),
    band('23cm', 1_240_000, 1_300_000),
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

function holds({ lowHz, highHz }: Band, frequencyHz: number): boolean {
  return frequencyHz >= lowHz && frequencyHz <= highHz;
}

export function bandAt(service: Service, frequencyHz: number): Band | undefined {
  return BANDS[service].find((each) => holds(each, frequencyHz));
}

/** Bands that a log may name, though Sparks does not transmit on them or on all of them. */
const OTHER_ADIF_BANDS = [
  band('560m', 501, 504),
  band('60m', 5060, 5450),
  band('8m', 40_000, 45_000),
  band('33cm', 902_000, 928_000),
  band('13cm', 2_300_000, 2_450_000),
  band('9cm', 3_300_000, 3_500_000),
  band('6cm', 5_650_000, 5_925_000),
  band('3cm', 10_000_000, 10_500_000),
  band('1.25cm', 24_000_000, 24_250_000),
];

/** Empty where ADIF has no band, as on marine frequencies. */
export function adifBandAt(frequencyHz: number): string {
  return (bandAt('amateur', frequencyHz) ?? OTHER_ADIF_BANDS.find((each) => holds(each, frequencyHz)))?.name ?? '';
}

/** For people: the amateur or maritime band. */
export function bandNameAt(frequencyHz: number): string {
  return adifBandAt(frequencyHz) || (bandAt('maritime', frequencyHz)?.name ?? '');
}

export function formatKhz(frequencyHz: number): string {
  return `${Number((frequencyHz / 1000).toFixed(3))} kHz`;
}
