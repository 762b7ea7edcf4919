// The blocks of a TELE packet (coding document, chapter 4).
import { InputError } from '../../../../src-shared/errors.ts';
import { describeState } from '../../../../src-shared/stt-words.ts';
import { REPEATER_STATES, type Telemetry, type TelemetryBlock } from '../../../../src-shared/stt.ts';
import { fromHex } from '../rx37/code.ts';
import { checked, FLOOR_DBM, ReservedError, strengthCode, strengthOf, type FieldReader } from './fields.ts';

const USER_BLOCK = 0x80;
/** The bits that mark each analog value, and how many steps it has below them. */
const ANALOG = { 1: { mark: 0x80, steps: 64 }, 2: { mark: 0xc0, steps: 32 }, 3: { mark: 0xe0, steps: 32 } };
/** In these the repeater's transmitter is off. */
const SILENT_STATES = [0x00, 0x83];
const MOST_FLAGS = 0x1f;

/** Bytes 3 to 8, each as `base + step × byte`. */
const VALUES = [
  { key: 'state', base: 0, step: 1, most: 255 },
  { key: 'flags', base: 0, step: 1, most: MOST_FLAGS },
  { key: 'squelch', base: 0, step: 1, most: MOST_FLAGS },
  { key: 'zeroOffsetMv', base: 0, step: 5.08, most: 255 },
  { key: 'thresholdDbm', base: FLOOR_DBM, step: 1, most: 255 },
  { key: 'flutterPerSecond', base: 0, step: 1, most: 255 },
] as const;

function levelOf(byte: number): Telemetry['level'] {
  const analog = ([3, 2, 1] as const).find((channel) => byte >= ANALOG[channel].mark);
  return analog === undefined ? { strength: strengthOf(byte) } : { analog, value: byte - ANALOG[analog].mark };
}

function levelByte(level: Telemetry['level']): number {
  if ('strength' in level) return strengthCode(level.strength);
  const { mark, steps } = ANALOG[level.analog];
  return mark + checked(`analog value ${level.analog}`, level.value, 0, steps - 1);
}

export function readBlock(reader: FieldReader): TelemetryBlock {
  const head = reader.number();
  if (head >= USER_BLOCK) return { userHex: reader.hex(head - USER_BLOCK) };
  const length = head >> 4;
  if (length === 0) throw new ReservedError('a telemetry block of length 0 is reserved');
  const block: Telemetry = { userBits: head & 0xf, level: levelOf(reader.number()) };
  for (const { key, base, step } of VALUES.slice(0, length - 1))
    block[key] = Number((base + step * reader.number()).toFixed(2));
  return block;
}

export function blockBytes(block: TelemetryBlock): number[] {
  if ('userHex' in block) {
    const bytes = fromHex(block.userHex);
    return [USER_BLOCK + checked("a user block's length", bytes.length, 0, 63), ...bytes];
  }
  const { state, userBits, level } = block;
  if (state !== undefined && (REPEATER_STATES[state] === undefined || SILENT_STATES.includes(state)))
    throw new InputError(`"${describeState(state)}" is never sent`);
  const values = VALUES.slice(0, VALUES.findLastIndex(({ key }) => block[key] !== undefined) + 1).map(
    ({ key, base, step, most }) => {
      const value = block[key];
      if (value === undefined) throw new InputError(`a telemetry block cannot leave out ${key} and go on`);
      return checked(`the code for ${key}`, Math.round((value - base) / step), 0, most);
    },
  );
  return [((1 + values.length) << 4) | checked('the user bits', userBits, 0, 15), levelByte(level), ...values];
}
