// A digital selective call (ITU-R M.493), and what it says in plain words. Sparks only receives them.
import type { Position } from './grid.ts';

export const DSC_FORMATS = {
  102: 'area',
  112: 'distress',
  114: 'group',
  116: 'allShips',
  120: 'individual',
  123: 'automatic',
} as const;
export const DSC_CATEGORIES = {
  100: 'routine',
  106: 'business',
  108: 'safety',
  110: 'urgency',
  112: 'distress',
} as const;
/** By the end-of-sequence symbol: an acknowledgement is wanted, this is one, or neither. */
export const DSC_ENDINGS = { 117: 'request', 122: 'acknowledgement', 127: 'plain' } as const;

export const DSC_NATURES: Readonly<Record<number, string>> = {
  100: 'fire or explosion',
  101: 'flooding',
  102: 'collision',
  103: 'aground',
  104: 'listing, in danger of capsizing',
  105: 'sinking',
  106: 'disabled and adrift',
  107: 'undesignated distress',
  108: 'abandoning ship',
  109: 'piracy or armed robbery',
  110: 'man overboard',
  112: 'EPIRB emission',
};

export const TELECOMMAND = { acknowledgement: 110, relay: 112, position: 121, none: 126 } as const;
export const FIRST_TELECOMMANDS: Readonly<Record<number, string>> = {
  100: 'FM voice',
  101: 'FM duplex voice',
  103: 'polling',
  104: 'unable to comply',
  105: 'end of call',
  106: 'data',
  109: 'SSB voice (J3E)',
  110: 'distress acknowledgement',
  112: 'distress relay',
  113: 'telex FEC',
  115: 'telex ARQ',
  118: 'test',
  121: 'position',
};
export const SECOND_TELECOMMANDS: Readonly<Record<number, string>> = {
  100: 'no reason given',
  101: 'exchange congested',
  102: 'busy',
  103: 'queued',
  104: 'station barred',
  105: 'no operator',
  106: 'operator away for now',
  107: 'equipment disabled',
  108: 'cannot use that channel',
  109: 'cannot use that mode',
  110: 'neutral ship or aircraft',
  111: 'medical transport',
  112: 'pay-phone',
  113: 'fax or data',
  ...Object.fromEntries([0, 1, 2, 3, 4, 5].map((count) => [120 + count, `${count} more calls to come`])),
};

/** From its north-west corner. */
export interface DscArea extends Position {
  southwardDeg: number;
  eastwardDeg: number;
}

export type DscChannel = { kind: 'frequency'; hz: number } | { kind: 'hf' | 'vhf'; number: number };

export interface DscCall {
  format: (typeof DSC_FORMATS)[keyof typeof DSC_FORMATS];
  category: (typeof DSC_CATEGORIES)[keyof typeof DSC_CATEGORIES];
  ending: (typeof DSC_ENDINGS)[keyof typeof DSC_ENDINGS];
  /** Identities are the nine digits of an MMSI. */
  from: string;
  to: string | null;
  area: DscArea | null;
  /** Symbols; null for "no information". */
  telecommand: number | null;
  secondTelecommand: number | null;
  /** `vessel` is null if it is not known, and `followUp` is a first telecommand. */
  distress: { vessel: string | null; nature: number; followUp: number | null } | null;
  position: Position | null;
  /** Of the position, as HH:MM in UTC. */
  time: string | null;
  /** Where the called station is to receive, and then to send. An acknowledgement gives its sender's own. */
  channels: [DscChannel | null, DscChannel | null];
  /** For the telephone network. */
  number: string | null;
  /** The format once, the content and the end of sequence: the same for every repeat of a call. */
  symbols: number[];
}

export interface HeardCall extends DscCall {
  /** Of its phasing, counted from the receiver's first sample. */
  seconds: number;
  centreHz: number;
  /** In 3 kHz. */
  snrDb: number;
}

export const isCancellation = ({ telecommand, distress, from }: DscCall): boolean =>
  telecommand === TELECOMMAND.acknowledgement && distress?.vessel === from;

/** The alarm that a call deserves. An acknowledgement of a distress alert is distress traffic too. */
export const alarmOf = ({ category }: DscCall): 'distress' | 'urgency' | null =>
  category === 'distress' || category === 'urgency' ? category : null;

export function formatPosition({ latitudeDeg, longitudeDeg }: Position): string {
  const angle = (degrees: number, digits: number, sides: string): string => {
    const minutes = Math.round(Math.abs(degrees) * 60_000) / 1000;
    const [whole = '', fraction] = String(Number((minutes % 60).toFixed(3))).split('.');
    const shown = whole.padStart(2, '0') + (fraction === undefined ? '' : `.${fraction}`);
    return `${String(Math.floor(minutes / 60)).padStart(digits, '0')}°${shown}'${sides[Number(degrees < 0)]}`;
  };
  return `${angle(latitudeDeg, 2, 'NS')} ${angle(longitudeDeg, 3, 'EW')}`;
}

function formatChannel(channel: DscChannel): string {
  if (channel.kind === 'frequency') return `${(channel.hz / 1000).toFixed(channel.hz % 100 === 0 ? 1 : 2)} kHz`;
  return `${channel.kind === 'vhf' ? 'VHF ' : ''}channel ${channel.number}`;
}

const stationName = (mmsi: string): string => (mmsi.startsWith('00') ? `coast station ${mmsi}` : mmsi);
const wordsFor = (table: Readonly<Record<number, string>>, symbol: number): string => table[symbol] ?? `code ${symbol}`;

/** What kind of call it is, for the head of a line. */
export function dscTitle(call: DscCall): string {
  const { format, category, ending, telecommand } = call;
  const isAnswer = ending === 'acknowledgement';
  if (format === 'distress') return 'DISTRESS ALERT';
  if (isCancellation(call)) return 'DISTRESS CANCELLED';
  if (category === 'distress' && telecommand === TELECOMMAND.acknowledgement) return 'DISTRESS ACKNOWLEDGEMENT';
  if (category === 'distress') return `DISTRESS RELAY${isAnswer ? ' ACKNOWLEDGEMENT' : ''}`;
  const rank = { routine: 'Routine', business: 'Business', safety: 'Safety', urgency: 'URGENCY' }[category];
  const kind = {
    individual: ' individual',
    automatic: ' automatic-service',
    group: ' group',
    area: ' area',
    allShips: '',
  }[format];
  return `${rank}${kind} ${isAnswer ? 'acknowledgement' : 'call'}`;
}

function addressee({ format, to, area }: DscCall): string {
  if (area !== null)
    return ` to ships within ${area.southwardDeg}° south and ${area.eastwardDeg}° east of ${formatPosition(area)}`;
  return to !== null ? ` to ${stationName(to)}` : format === 'allShips' ? ' to all ships' : '';
}

function channelWords([receiving, sending]: DscCall['channels']): string | null {
  const [first, second] = [receiving, sending].map((channel) => channel && formatChannel(channel));
  if (first && second && first !== second) return `receive on ${first}, send on ${second}`;
  return (first ?? second) ? `on ${first ?? second}` : null;
}

export function describeDsc(call: DscCall): string {
  const { from, distress, position, time, telecommand, secondTelecommand, number, ending } = call;
  const place = position === null ? null : `at ${formatPosition(position)}${time === null ? '' : ` at ${time} UTC`}`;
  const details =
    distress === null
      ? [
          telecommand === null ? null : wordsFor(FIRST_TELECOMMANDS, telecommand),
          secondTelecommand === null ? null : wordsFor(SECOND_TELECOMMANDS, secondTelecommand),
          channelWords(call.channels),
          place,
          number === null ? null : `number ${number}`,
        ]
      : [
          distress.vessel === from ? null : `vessel ${distress.vessel ?? 'unknown'}`,
          wordsFor(DSC_NATURES, distress.nature),
          place ?? 'position unknown',
          distress.followUp === null ? null : `follow-up by ${wordsFor(FIRST_TELECOMMANDS, distress.followUp)}`,
        ];
  const said = [...details, ending === 'request' ? 'acknowledgement wanted' : null].filter((each) => each !== null);
  return `${dscTitle(call)} from ${stationName(from)}${addressee(call)}${said.length > 0 ? ': ' : ''}${said.join(', ')}`;
}
