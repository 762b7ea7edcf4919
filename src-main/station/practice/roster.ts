// Invented stations for the practice band.
import type { Random } from '../../dsp/random.ts';
import { LETTERS } from '../../modes/ftx/message/bits.ts';

/** Prefixes, each with a grid in its country. */
// prettier-ignore
const PLACES = Object.entries({
  K1: 'FN42', W2: 'FN20', N4: 'EM73', K5: 'EM12', W6: 'CM87', N7: 'CN87', W9: 'EN52', VE3: 'FN03', VE7: 'CN89',
  G4: 'IO91', GM0: 'IO85', EI5: 'IO63', F5: 'JN18', DL2: 'JO62', PA3: 'JO22', ON4: 'JO20', EA3: 'JN11', CT1: 'IM58',
  IK2: 'JN45', HB9: 'JN47', OE1: 'JN88', OK1: 'JO70', SP5: 'KO02', SM5: 'JO89', LA9: 'JO59', OH2: 'KP20', SV1: 'KM18',
  YO3: 'KN34', JA1: 'PM95', HL2: 'PM37', VU2: 'MK82', YB0: 'OI33', VK2: 'QF56', ZL1: 'RF73', ZS6: 'KG33', PY2: 'GG66',
  LU1: 'GF05', CE3: 'FF46', XE1: 'EK09', KH6: 'BL11',
});

export interface Identity {
  call: string;
  grid: string;
}

/** Each from a different place. */
export function inventStations(count: number, random: Random): Identity[] {
  const left = [...PLACES];
  return Array.from({ length: count }, () => {
    const [prefix, grid] = left.splice(Math.floor(random.uniform() * left.length), 1)[0]!;
    return { call: prefix + Array.from({ length: 3 }, () => random.pick(LETTERS)).join(''), grid };
  });
}
