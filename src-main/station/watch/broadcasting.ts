// Sends a telex in mode B, through the guard.
import { InputError } from '../../../src-shared/errors.ts';
import { asTelex } from '../../../src-shared/telex.ts';
import { monotonicMs } from '../../dsp/monotonic.ts';
import { BAUD, keyBits } from '../../modes/fsk/signal.ts';
import { LINK_REGISTRY } from '../../modes/registry.ts';
import { collectiveBits, selectiveBits } from '../../modes/sitor/fec/sender.ts';
import type { DeskHost } from '../desk.ts';

const LEAD_MS = 200;

/** Returns what it is, for the radio log. */
export function sendBroadcast(
  host: DeskHost,
  { text, to, isForced }: { text: string; to?: string; isForced?: boolean },
): string {
  const { keepsWatch, scansWatch, keyDownLimitSeconds } = host.settings();
  const { guard } = host.hardware();
  const { isBusy } = host.links.state;
  const telex = asTelex(text).trim();
  if (telex === '') throw new InputError('There is no text to send');
  if (!keepsWatch || scansWatch) throw new InputError('Keep watch on one channel first, to hear whether it is free');
  if (host.links.isEngaged || host.links.isHeld || guard.current !== null) throw new InputError('The radio is in use');
  const bits = to ? selectiveBits(telex, to) : collectiveBits(telex);
  const seconds = Math.ceil(bits.length / BAUD) + 1;
  if (seconds > keyDownLimitSeconds)
    throw new InputError(
      `That takes ${seconds} s, and the key-down limit is ${keyDownLimitSeconds} s: send it in parts, or raise the limit`,
    );
  const { band } = LINK_REGISTRY['sitor-a'];
  if (guard.refusal(band) === null && isBusy !== false && isForced !== true)
    throw new InputError(isBusy ? 'The channel is busy' : 'The channel has not been heard for long enough yet');
  guard.send({
    kind: 'message',
    text: 'Telex broadcast',
    samples: keyBits(bits),
    shiftHz: 0,
    startMs: monotonicMs() + LEAD_MS,
    ...band,
  });
  return `Broadcast begun to ${to || 'all stations'}: ${telex}`;
}
