// What a standing watch hears without answering: mode B broadcasts, NAVTEX and DSC, anywhere in the passband.
import type { HeardCall } from '../../../src-shared/dsc.ts';
import type { Broadcast } from '../../../src-shared/navtex.ts';
import { DscReader } from '../dsc/reader.ts';
import { FskReceiver } from '../fsk/receiver.ts';
import { ListenerThread, type Listener, type ListenerService } from '../listener-thread.ts';
import { FecReader } from '../sitor/fec/reader.ts';
import { senseSignals } from './signal-sense.ts';

export interface EarOptions {
  dialHz: number;
  /** For selective broadcasts. */
  identities: string[];
}

/** What has been heard on the old dial is given out first. With a null dial it stops, and says `ended`. */
export type EarCommand = { dialHz: number | null };

export type EarEvent =
  | { type: 'broadcast'; broadcast: Broadcast; dialHz: number }
  | { type: 'dsc'; call: HeardCall; dialHz: number }
  /** The broadcast in hand, as far as it has come. */
  | { type: 'progress'; text: string }
  /** Something like FSK is there. It takes seconds more to tell what it is. */
  | { type: 'signal'; dialHz: number }
  | { type: 'reading'; isReading: boolean }
  | { type: 'ended'; error: string | null };

export type EarService = ListenerService<EarOptions, EarCommand, EarEvent>;

export function openEar(options: EarOptions, emit: (event: EarEvent) => void): Listener<EarCommand> {
  const { identities } = options;
  const receiverOn = (dialHz: number): FskReceiver =>
    new FskReceiver(() => [
      new FecReader((broadcast) => emit({ type: 'broadcast', broadcast, dialHz }), {
        identities,
        onProgress: ({ text }) => emit({ type: 'progress', text }),
      }),
      new DscReader((call) => emit({ type: 'dsc', call, dialHz })),
    ]);
  const senseOn = (dialHz: number): ((samples: Float32Array) => void) =>
    senseSignals(() => emit({ type: 'signal', dialHz }));
  let sense = senseOn(options.dialHz);
  let receiver: FskReceiver | null = receiverOn(options.dialHz);
  let wasReading = false;

  function tellReading(): void {
    const isReading = receiver?.isReading === true;
    if (isReading !== wasReading) emit({ type: 'reading', isReading });
    wasReading = isReading;
  }

  return {
    hear(samples) {
      sense(samples);
      receiver?.hear(samples);
      tellReading();
    },
    command({ dialHz }) {
      receiver?.end();
      receiver = dialHz === null ? null : receiverOn(dialHz);
      tellReading();
      if (dialHz === null) emit({ type: 'ended', error: null });
      else sense = senseOn(dialHz);
    },
  };
}

export const earThread = (): EarService =>
  new ListenerThread('watch-worker.js', (error): EarEvent => ({ type: 'ended', error }));
