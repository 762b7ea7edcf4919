// The six messages of a QSO, in the forms that WSJT-X sends and expects.
import { formatReport, type TxStep } from '../../../../src-shared/ftx.ts';
import { tryPackMessage } from '../message/message.ts';

export interface Parties {
  myCall: string;
  myGrid: string;
  dxCall: string;
  reportDb: number;
  closing: 'RR73' | 'RRR';
}

/** Only one call of a message can be nonstandard, and then there is room for a sign-off but not a grid or report. */
function forms(step: TxStep, { myCall: me, myGrid, dxCall: dx, reportDb, closing }: Parties): string[] {
  const grid = myGrid.slice(0, 4);
  if (step === 6) return [`CQ ${me} ${grid}`, `CQ ${me}`];
  if (dx === '') return [];
  if (step === 1) return [`${dx} ${me} ${grid}`, `<${dx}> ${me} ${grid}`, `<${dx}> ${me}`];
  if (step === 2 || step === 3) {
    const report = (step === 3 ? 'R' : '') + formatReport(reportDb);
    return [`${dx} ${me}`, `<${dx}> ${me}`, `${dx} <${me}>`, `<${dx}> <${me}>`].map((calls) => `${calls} ${report}`);
  }
  // A nonstandard call is spelled out at the end, so that both logs have it whole; ours first, if both are.
  const isMineStandard = tryPackMessage(`CQ ${me} AA00`) !== null;
  const hashed = isMineStandard ? `${dx} <${me}>` : `<${dx}> ${me}`;
  return [`${dx} ${me}`, hashed].map((calls) => `${calls} ${step === 4 ? closing : '73'}`);
}

/** Empty if a call that it needs is missing. Never free text, which the other station's program would not act on. */
export function txMessage(step: TxStep, parties: Parties): string {
  if (parties.myCall === '') return '';
  const packed = forms(step, parties).map(tryPackMessage);
  return packed.find((message) => message !== null && message.exchanges.length > 0)?.text ?? '';
}
