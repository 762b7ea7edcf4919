// `sparks decode` for the broadcasts: NAVTEX and any other mode B, and DSC.
import { describeDsc, type HeardCall } from '../../src-shared/dsc.ts';
import { parseNavtex, positionsIn, subjectOf, type Broadcast } from '../../src-shared/navtex.ts';
import { DscReader } from '../modes/dsc/reader.ts';
import { readRecording } from '../modes/fsk/receiver.ts';
import { FecReader } from '../modes/sitor/fec/reader.ts';

/** What `--json` prints, and the plain form of it. */
export interface Line {
  fields: { text: string } & Record<string, unknown>;
  plain: string;
}

function figures({ seconds, centreHz, snrDb }: { seconds: number; centreHz: number; snrDb: number }): object {
  return { seconds: Number(seconds.toFixed(2)), hz: Math.round(centreHz), snr: Math.round(snrDb) };
}

export function readFec(samples: Float32Array): Line[] {
  return readRecording<Broadcast>(samples, (emit) => new FecReader(emit)).map((broadcast) => {
    const { text, to } = broadcast;
    const { id, hasStart, hasEnd, errorRate } = parseNavtex(text);
    const fields = {
      text,
      id,
      subject: id === null ? null : subjectOf(id),
      complete: hasStart && hasEnd,
      errorRate: Number(errorRate.toFixed(4)),
      to,
      positions: positionsIn(text).map(({ latitudeDeg, longitudeDeg }) => ({ latitudeDeg, longitudeDeg })),
      ...figures(broadcast),
    };
    return { fields, plain: to === null ? text : `[TO ${to}]\n${text}` };
  });
}

export function readDsc(samples: Float32Array): Line[] {
  return readRecording<HeardCall>(samples, (emit) => new DscReader(emit)).map(
    ({ seconds, centreHz, snrDb, ...call }) => {
      const text = describeDsc(call);
      return { fields: { text, ...call, ...figures({ seconds, centreHz, snrDb }) }, plain: text };
    },
  );
}
