// STT's commands in words. Those that `sparks encode` has a notation for are written in it.
import {
  COUNTERS,
  EVERYONE,
  REPEATER_FLAGS,
  REPEATER_STATES,
  SQUELCH_FLAGS,
  type Place,
  type Relayed,
  type Statistics,
  type Strength,
  type SttCommand,
  type SttMessage,
  type TelemetryBlock,
  type Unread,
} from './stt.ts';

type Part = string | false | null | undefined;

const joined = (separator: string, parts: Part[]): string => parts.filter(Boolean).join(separator);
const formatTime = (utcMs: number): string => `${new Date(utcMs).toISOString().slice(0, 19)}Z`;

export const describeStrength = (strength: Strength): string =>
  typeof strength === 'number' ? `${strength} dBm` : strength === 'reserved' ? 'reserved strength' : strength;

export const describeState = (state: number): string =>
  REPEATER_STATES[state] ?? `reserved state ${state.toString(16).toUpperCase().padStart(2, '0')}`;

export function describePlace(place: Place): string {
  if ('locator' in place) return place.locator;
  const angle = (degrees: number, sides: string): string =>
    `${Number(Math.abs(degrees).toFixed(4))}${sides[Number(degrees < 0)]}`;
  return `${angle(place.latitudeDeg, 'NS')} ${angle(place.longitudeDeg, 'EW')}`;
}

export function namesOfFlags(bits: number, names: string[]): string[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => (bits >> bit) & 1).map((bit) => names[bit] ?? `reserved bit ${bit}`);
}

function describeBlock(block: TelemetryBlock): string {
  if ('userHex' in block) return `user block ${block.userHex}`.trimEnd();
  const { userBits, level, state, flags = 0, squelch = 0, zeroOffsetMv, thresholdDbm, flutterPerSecond } = block;
  return joined(', ', [
    'strength' in level ? describeStrength(level.strength) : `analog ${level.analog} = ${level.value}`,
    state !== undefined && describeState(state),
    ...namesOfFlags(flags, REPEATER_FLAGS),
    ...namesOfFlags(squelch, SQUELCH_FLAGS),
    zeroOffsetMv !== undefined && `zero offset ${zeroOffsetMv} mV`,
    thresholdDbm !== undefined && `threshold ${thresholdDbm} dBm`,
    flutterPerSecond !== undefined && `flutter ${flutterPerSecond}/s`,
    userBits !== 0 && `user bits ${userBits.toString(2).padStart(4, '0')}`,
  ]);
}

function describeStatistics(statistics: Statistics): string {
  const { kind, utcMs, resetStatus, restarts, pttSeconds, freeRam, setup, counters, restHex } = statistics;
  return joined(', ', [
    `${kind} ${formatTime(utcMs)}`,
    `reset status ${resetStatus}, restarts ${restarts}, keyed ${pttSeconds} s, free RAM ${freeRam}`,
    setup.length > 0 && `setup ${setup.join(' ')}`,
    ...counters.map((count, index) => `${COUNTERS[index]}: ${count}`),
    restHex,
  ]);
}

function describeMessage({ utcMs, from, to, text }: SttMessage): string {
  return `${joined(' ', [formatTime(utcMs), from && `FROM ${from}`, to && `TO ${to}`])}: ${text}`;
}

const describeCall = (from: string, to: string): string => (to === EVERYONE ? from : `${from} TO ${to}`);

function describeRelayed({ from, to, report, position, content }: Relayed): string {
  const said =
    content &&
    ('hex' in content ? [content.hex] : [content.utcMs !== undefined && formatTime(content.utcMs), content.text]);
  return joined(', ', [
    describeCall(from, to),
    report && describeStrength(report.strength),
    position && describePlace(position),
    said && joined(' ', [report?.kind, ...said]),
  ]);
}

function operandsOf(command: SttCommand | Unread): string | null {
  switch (command.name) {
    case 'QRZ':
      return describeCall(command.from, command.to);
    case 'MODE':
      return `${command.version}.${command.update}`;
    case 'QRG':
      return command.frequencyKhz === null ? null : `${command.frequencyKhz} kHz`;
    case 'QTH':
      return command.place && describePlace(command.place);
    case 'QTE':
      return command.bearing && `${command.bearing.degrees} ${describeStrength(command.bearing.strength)}`;
    case 'QTR':
      return command.utcMs === null ? null : formatTime(command.utcMs);
    case 'QTC':
      return command.message && describeMessage(command.message);
    case 'INFO':
      return command.text;
    case 'STAT':
      return describeStatistics(command);
    case 'DATA':
      return joined(' ', [command.sequence && `#${command.sequence.value}`, command.hex]);
    case 'TELE':
      return command.blocks.map(describeBlock).join(' | ');
    case 'QAM':
      return command.groups.join(' ');
    case 'QSP':
      return describeRelayed(command);
    case 'LINK':
      return command.state;
    case 'QRU':
      return command.seedHex;
    default:
      return `${command.hex}: ${command.reason}`;
  }
}

/** A command that clears is its name alone. */
export const describeStt = (command: SttCommand | Unread): string => joined(' ', [command.name, operandsOf(command)]);
