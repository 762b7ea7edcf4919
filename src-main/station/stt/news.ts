// What a packet tells of stations, messages and telemetry.
import type { KeptMessage, Reading, Talker } from '../../../src-shared/stt-desk.ts';
import { EVERYONE, type Relayed, type Telemetry } from '../../../src-shared/stt.ts';
import type { HeardPacket } from '../../modes/stt/receiver.ts';
import type { StationChange } from '../../store/stt.ts';

type Heard = Pick<HeardPacket, 'command' | 'station'>;

/** Nobody is talking through the repeater in these states. */
const QUIET_STATES = [0x82, 0x84, 0x87, 0x88];

const targetOf = (to: string): string | null => (to === EVERYONE ? null : to);

const telemetryIn = ({ command }: Heard): Telemetry[] =>
  command.name === 'TELE' ? command.blocks.filter((block) => 'level' in block) : [];

function senderFacts(heard: Heard): Omit<StationChange, 'call'> {
  const { command } = heard;
  switch (command.name) {
    case 'QRZ':
      return { to: targetOf(command.to), via: null };
    case 'QRG':
      return { frequencyKhz: command.frequencyKhz };
    case 'QTH':
      return { place: command.place };
    case 'QTE':
      return { bearingDeg: command.bearing?.degrees ?? null };
    case 'INFO':
      return { info: command.text };
    case 'STAT':
      return { statistics: command };
    case 'QAM':
      return { weather: command.groups.join(' ') };
    case 'LINK':
      return { link: command.state };
    default: {
      const telemetry = telemetryIn(heard).findLast(({ state }) => state !== undefined);
      return telemetry === undefined ? {} : { telemetry };
    }
  }
}

function relayedFacts({ from, to, report, position, content }: Relayed, via: string | null): StationChange {
  return {
    call: from,
    to: targetOf(to),
    via,
    ...(report && { strength: report.strength }),
    ...(position && { place: position }),
    ...(report?.kind === 'INFO' && content !== null && 'text' in content && { info: content.text }),
  };
}

export function stationChanges(heard: Heard): StationChange[] {
  const { command, station } = heard;
  return [
    ...(station === null ? [] : [{ call: station, ...senderFacts(heard) }]),
    ...(command.name === 'QSP' ? [relayedFacts(command, station)] : []),
  ];
}

export function messageIn({ command, station }: Heard): Omit<KeptMessage, 'id'> | null {
  if (command.name === 'QTC' && command.message !== null) {
    const { from, to } = command.message;
    return { ...command.message, from: from ?? station, to: to && targetOf(to), status: 'heard' };
  }
  if (command.name !== 'QSP' || command.content === null || 'hex' in command.content) return null;
  const { utcMs, text } = command.content;
  const to = command.report?.kind === 'QST' ? null : targetOf(command.to);
  return utcMs === undefined ? null : { utcMs, from: command.from, to, text, status: 'heard' };
}

export function readingsIn(heard: Heard): [Reading, number][] {
  const all = telemetryIn(heard).flatMap(
    ({ level, thresholdDbm, flutterPerSecond, zeroOffsetMv }): [Reading, unknown][] => [
      'strength' in level ? ['strength', level.strength] : [`analog ${level.analog}`, level.value],
      ['threshold', thresholdDbm],
      ['flutter', flutterPerSecond],
      ['zero offset', zeroOffsetMv],
    ],
  );
  return all.filter((reading): reading is [Reading, number] => typeof reading[1] === 'number');
}

/** A repeater's user stays the talker, through the repeater's own QRZ, until its squelch closes. */
export function nextTalker(talker: Talker | null, heard: Heard): Talker | null {
  const { command, station } = heard;
  if (command.name === 'QSP') return { call: command.from, to: targetOf(command.to), via: station };
  if (station === null) return null;
  const isQuiet = telemetryIn(heard).some(({ state }) => state !== undefined && QUIET_STATES.includes(state));
  if (talker?.via === station && !isQuiet) return talker;
  if (command.name === 'QRZ') return { call: station, to: targetOf(command.to), via: null };
  return talker?.call === station ? talker : { call: station, to: null, via: null };
}
