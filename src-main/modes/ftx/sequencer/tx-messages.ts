// The six messages of a QSO, in the forms that WSJT-X sends and expects.
import { homeCall, isStandardCall } from '../../../../src-shared/callsign.ts';
import { CONTESTS } from '../../../../src-shared/contests.ts';
import type { TxStep } from '../../../../src-shared/ftx.ts';
import { tryPackMessage } from '../message/message.ts';
import { ownReport } from './reports.ts';
import type { Contact, SequencerSettings } from './state.ts';

/** Only one call of a message can be nonstandard, and then there is room for a sign-off but not a grid or report. */
function forms(step: TxStep, contact: Contact, settings: SequencerSettings): string[] {
  const { myCall: me, activity, closing } = settings;
  const grid = settings.myGrid.slice(0, 4);
  if (step === 6) return activity === 'hound' ? [] : [`CQ ${CONTESTS[activity]?.cq ?? ''} ${me} ${grid}`, `CQ ${me}`];
  // A Fox with a compound call listens for its home call.
  const dx = activity === 'hound' && isStandardCall(homeCall(contact.call)) ? homeCall(contact.call) : contact.call;
  if (dx === '') return [];
  if (step === 1) return [`${dx} ${me} ${grid}`, `<${dx}> ${me} ${grid}`, `<${dx}> ${me}`];
  if (step === 2 || step === 3) {
    const report = ownReport(contact, settings);
    const roger = step === 2 ? '' : /^[+-]/.test(report) ? 'R' : 'R ';
    return [`${dx} ${me}`, `<${dx}> ${me}`, `${dx} <${me}>`, `<${dx}> <${me}>`].map(
      (calls) => `${calls} ${roger}${report}`,
    );
  }
  // A nonstandard call is spelled out at the end, so that both logs have it whole; ours first, if both are.
  const isMineStandard = tryPackMessage(`CQ ${me} AA00`) !== null;
  const hashed = isMineStandard ? `${dx} <${me}>` : `<${dx}> ${me}`;
  return [`${dx} ${me}`, hashed].map((calls) => `${calls} ${step === 4 ? closing : '73'}`);
}

/** Empty if something that it needs is missing. Never free text, which the other station's program would not act on. */
export function txMessage(step: TxStep, contact: Contact, settings: SequencerSettings): string {
  if (settings.myCall === '') return '';
  const packed = forms(step, contact, settings).map(tryPackMessage);
  return packed.find((message) => message !== null && message.exchanges.length > 0)?.text ?? '';
}
