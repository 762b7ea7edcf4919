// What two stations must give each other for a QSO: a signal report, or in a contest its exchange.
import { CONTESTS } from '../../../../src-shared/contests.ts';
import { InputError } from '../../../../src-shared/errors.ts';
import { formatReport, type Content, type TxStep } from '../../../../src-shared/ftx.ts';
import { FIELD_DAY_SECTIONS, ROUNDUP_MULTIPLIERS } from '../message/contest-lists.ts';
import type { Contact, SequencerSettings } from './state.ts';

const MAX_EU_VHF_SERIAL = 2047;

export function hasGridExchange({ activity }: SequencerSettings): boolean {
  return activity === 'na-vhf' || activity === 'ww-digi';
}

/** Most contests answer a CQ with the exchange itself. */
export function firstStep({ activity }: SequencerSettings): TxStep {
  return CONTESTS[activity] === undefined || activity === 'eu-vhf' ? 1 : 2;
}

/** The report or exchange in a message, if it is one that this activity can take. */
export function reportIn(
  content: Content,
  settings: SequencerSettings,
): { text: string; roger: boolean; isOutsideContest: boolean } | null {
  const contest = CONTESTS[settings.activity];
  if (content.kind === 'report')
    return { text: formatReport(content.reportDb), roger: content.roger, isOutsideContest: contest !== undefined };
  if (content.kind === 'call' && content.grid !== null && hasGridExchange(settings))
    return { text: content.grid, roger: false, isOutsideContest: false };
  if (content.kind !== 'contest' || contest?.form.test(content.exchange) !== true) return null;
  return { text: content.exchange, roger: content.roger, isOutsideContest: false };
}

/** It stays as it is once it has been sent. */
export function ownReport(contact: Contact, settings: SequencerSettings): string {
  const { activity, myGrid, contestExchange, contestSerial } = settings;
  if (contact.sent !== null) return contact.sent;
  if (contact.isOutsideContest || CONTESTS[activity] === undefined) return formatReport(contact.reportDb);
  // An S unit is 6 dB, and S9 is from +18 dB up.
  const strength = Math.min(9, Math.max(2, Math.floor((contact.reportDb + 36) / 6)));
  const serial = String(contestSerial).padStart(4, '0');
  if (activity === 'eu-vhf') return `5${strength}${serial} ${myGrid}`;
  if (activity === 'roundup') return `5${strength}9 ${contestExchange === 'DX' ? serial : contestExchange}`;
  return activity === 'field-day' ? contestExchange : myGrid.slice(0, 4);
}

export function checkExchange(settings: SequencerSettings): void {
  const { activity, myGrid, contestExchange, contestSerial } = settings;
  const [, transmitters, section = ''] = /^([1-9]\d?)[A-F] (\w+)$/.exec(contestExchange) ?? [];
  const lacks = (what: string): InputError =>
    new InputError(`${CONTESTS[activity]?.title} needs ${what}; see Settings`);
  if (hasGridExchange(settings) && myGrid === '') throw lacks('your grid');
  if (activity === 'eu-vhf' && myGrid.length < 6) throw lacks('your grid in 6 characters');
  if (activity === 'eu-vhf' && contestSerial > MAX_EU_VHF_SERIAL)
    throw lacks(`a serial number up to ${MAX_EU_VHF_SERIAL}`);
  if (activity === 'field-day' && !(Number(transmitters) <= 32 && FIELD_DAY_SECTIONS.includes(section)))
    throw lacks('your class and section, as in 2B EMA');
  if (activity === 'roundup' && contestExchange !== 'DX' && !ROUNDUP_MULTIPLIERS.includes(contestExchange))
    throw lacks('your state or province, or DX');
}
