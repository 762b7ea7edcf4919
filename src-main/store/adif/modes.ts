// ADIF's modes and submodes, which loggers mix up freely.
import type { Qso } from '../../../src-shared/qso.ts';

type ModePair = Pick<Qso, 'mode' | 'submode'>;

/** Each mode, with the submodes of it that are met in a MODE field or under the wrong mode. */
const SUBMODES: Record<string, RegExp> = {
  MFSK: /^(?:FT4|FST4W?|JS8|Q65|JTMS|FSQCALL|MFSK\d+L?)$/,
  SSB: /^[UL]SB$/,
  PSK: /^(?:[8Q]?PSK\d+(?:F|FL|RC\d+)?|PSKAM\d+|PSKFEC31|FSK31|SIM31)$/,
  PAC: /^PAC[234]$/,
  TOR: /^(?:SITORB|AMTORFEC|NAVTEX|GTOR)$/,
  JT65: /^JT65[A-C]2?$/,
  JT4: /^JT4[A-G]$/,
  JT9: /^JT9[A-H]$/,
  DYNAMIC: /^VARA /,
  DIGITALVOICE: /^(?:C4FM|DMR|DSTAR|FREEDV|M17)$/,
};
/** `PSK2K` is a mode of its own, and so is not matched above. */
const parentOf = (name: string): string | undefined => Object.keys(SUBMODES).find((mode) => SUBMODES[mode]!.test(name));

export function standardMode(mode: string, submode: string): ModePair {
  const name = submode || mode;
  if (name === 'FT8') return { mode: name, submode: '' };
  const parent = parentOf(name);
  return parent === undefined
    ? { mode: mode || submode, submode: mode === '' || submode === mode ? '' : submode }
    : { mode: parent, submode: name };
}

/** A record that says less than the other, as LoTW's MFSK or DATA does for FT4, still matches it. */
export function isSameMode(a: ModePair, b: ModePair): boolean {
  if ([a.mode, b.mode].some((mode) => mode === '' || mode === 'DATA')) return true;
  return a.mode === b.mode && (a.submode === b.submode || a.submode === '' || b.submode === '');
}
