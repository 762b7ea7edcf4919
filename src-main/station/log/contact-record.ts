// From a finished QSO to its entry in the log.
import { adifBandAt } from '../../../src-shared/bands.ts';
import { contestNameOf } from '../../../src-shared/contests.ts';
import { formatReport } from '../../../src-shared/ftx.ts';
import type { Qso } from '../../../src-shared/qso.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import type { Contact } from '../../modes/ftx/sequencer/state.ts';
import type { Fields } from '../../store/adif/fields.ts';
import { standardMode } from '../../store/adif/modes.ts';

/** A portable reference goes in its programme's own field, which its form tells. */
const REFERENCE_FIELDS = Object.entries({
  MY_IOTA: /^(?:AF|AN|AS|EU|NA|OC|SA)-\d{3}$/,
  MY_SOTA_REF: /^\w+\/[A-Z]{2}-\d{3}$/,
  MY_WWFF_REF: /^\w{1,4}FF-\d{4}$/,
  MY_POTA_REF: /^\w{1,4}-\d{4,5}(?:@[\w-]+)?(?:,.+)?$/,
});

function contestFields(settings: Settings, sent: string, received: string): Fields {
  const [[ownFirst = '', ownLast = ''], [first = '', last = '']] = [sent.split(' '), received.split(' ')];
  const serial = (digits: string): string => (/^\d+$/.test(digits) ? String(Number(digits)) : '');
  const details: Partial<Record<Settings['activity'], Fields>> = {
    'field-day': { CLASS: first, ARRL_SECT: last },
    roundup: { STX: serial(ownLast), SRX: serial(last), STATE: serial(last) === '' ? last : '' },
    'eu-vhf': { STX: serial(ownFirst.slice(2)), SRX: serial(first.slice(2)) },
  };
  return { CONTEST_ID: contestNameOf(settings), STX_STRING: sent, SRX_STRING: received, ...details[settings.activity] };
}

export function qsoOf(contact: Contact, settings: Settings, nowMs: number): Qso {
  const { myCall, myGrid, logComment, txPowerWatts, myReference } = settings;
  const [sent, received] = [contact.sent ?? '', contact.received ?? ''];
  const isContest = contestNameOf(settings) !== '' && !contact.isOutsideContest;
  const frequencyHz = (settings.txDialHz ?? settings.dialHz) + settings.txOffsetHz;
  const extra = {
    COMMENT: logComment,
    TX_PWR: txPowerWatts,
    [REFERENCE_FIELDS.find(([, form]) => form.test(myReference))?.[0] ?? 'MY_SIG_INFO']: myReference,
    ...(isContest && contestFields(settings, sent, received)),
  };
  const rstIn = (exchange: string): string | undefined => /^5\d(?:9(?= )|(?=\d{4} ))/.exec(exchange)?.[0];
  return {
    call: contact.call,
    grid: contact.grid,
    ...standardMode(settings.mode.toUpperCase(), ''),
    band: adifBandAt(frequencyHz),
    frequencyHz,
    startMs: 1000 * Math.floor((contact.startMs ?? nowMs) / 1000),
    endMs: 1000 * Math.floor(nowMs / 1000),
    reportSent: isContest ? (rstIn(sent) ?? formatReport(contact.reportDb)) : sent,
    reportReceived: isContest ? (rstIn(received) ?? '') : received,
    myCall,
    myGrid,
    extra: Object.fromEntries(Object.entries(extra).filter(([, value]) => value !== '')),
  };
}
