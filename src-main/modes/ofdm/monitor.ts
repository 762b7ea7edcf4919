// What a third station can read of OFDM links in a recording. It is told neither framing nor extension nor frequency.
import { OFDM_EXTENSIONS } from '../../../src-shared/link.ts';
import type { Baseband } from '../../dsp/baseband.ts';
import { Kernels } from '../../dsp/kernels.ts';
import type { Overheard } from '../link/modem.ts';
import { CALL_CYCLE_TICKS, CALL_TICKS, findCall, type Call } from './calling.ts';
import { SAMPLES_PER_TICK } from './modulator.ts';
import { profileOf, TICK_RATE_HZ, ticksIn } from './protocol.ts';
import { openBaseband, Receiver } from './receiver/receiver.ts';
import type { Side } from './symbols.ts';
import { Transcript } from './transcript.ts';

const STRETCH_TICKS = ticksIn(500);
/** The longest burst has come whole by then. */
const LAG_TICKS = ticksIn(3000);
/** Calls to one station less than this apart are one attempt. */
const ATTEMPT_TICKS = 5 * CALL_CYCLE_TICKS;
const SIDES: readonly Side[] = ['master', 'slave'];

/** Listens for one station's long bursts with one extension. Both framings have the same sync symbols. */
class Ear {
  private readonly receivers: Receiver[];
  private lastTick = -Infinity;

  constructor(baseband: Baseband, kernels: Kernels, side: Side, extension: (typeof OFDM_EXTENSIONS)[number]) {
    this.receivers = (['ofdm', 'ofdm-short'] as const).map(
      (mode) => new Receiver(baseband, profileOf(mode, extension), side, kernels),
    );
  }

  listen(from: number, transcript: Transcript): void {
    const tick = this.receivers[0]!.find('long', from, from + STRETCH_TICKS, true);
    if (tick === null || tick < this.lastTick + STRETCH_TICKS) return;
    this.lastTick = tick;
    for (const receiver of this.receivers) {
      receiver.find('long', tick, tick + 1, true);
      const blocks = Array.from({ length: receiver.profile.frames }, (_, frame) => receiver.readBlocks(tick, frame));
      const read = blocks.flat().filter((block) => block !== null);
      transcript.add(read, tick / TICK_RATE_HZ);
      if (read.length > 0) return;
    }
  }
}

export function monitorOfdm(samples: Float32Array): Overheard[] {
  const [baseband, kernels] = [openBaseband(), new Kernels()];
  const ears = SIDES.map((side) => OFDM_EXTENSIONS.map((extension) => new Ear(baseband, kernels, side, extension)));
  const overheard: Overheard[] = [];
  let transcripts = [new Transcript(0), new Transcript(1)];
  let lastCall: Call | null = null;
  const stretch = SAMPLES_PER_TICK * STRETCH_TICKS;
  for (
    let from = -LAG_TICKS - STRETCH_TICKS, at = 0;
    SAMPLES_PER_TICK * from < samples.length;
    from += STRETCH_TICKS, at += stretch
  ) {
    baseband.push(samples.subarray(at, at + stretch));
    const call = from < -CALL_TICKS ? null : findCall(baseband, from, STRETCH_TICKS);
    if (call !== null && (call.to !== lastCall?.to || call.startTick > lastCall.startTick + ATTEMPT_TICKS)) {
      const text = `CALLING ${call.to} (${call.profile.mode}, P = ${call.profile.extension})`;
      overheard.push(...transcripts.flatMap((transcript) => transcript.read()));
      overheard.push({ seconds: Math.max(0, call.startTick / TICK_RATE_HZ), kind: 'call', station: 0, text });
      transcripts = [new Transcript(0), new Transcript(1)];
    }
    lastCall = call ?? lastCall;
    ears.forEach((own, station) => own.forEach((ear) => ear.listen(from, transcripts[station]!)));
  }
  return [...overheard, ...transcripts.flatMap((transcript) => transcript.read())].toSorted(
    (a, b) => a.seconds - b.seconds,
  );
}
