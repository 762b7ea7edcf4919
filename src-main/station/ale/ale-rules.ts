// What the station's settings mean for the controller, and what may be sent with them.
import { checkSettings, DEFAULT_ALE_SETTINGS, type AleSettings } from '../../../src-shared/ale.ts';
import type { Service } from '../../../src-shared/bands.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { ownName, type Settings } from '../../../src-shared/settings.ts';
import type { Source } from '../../../src-shared/station-state.ts';
import { frameWords, scanningWordsFor } from '../../modes/ale/frame.ts';
import type { SentMessage } from '../../modes/ale/messages.ts';
import { lqaMessage } from '../../modes/ale/protocol/radio.ts';
import type { CallRequest } from '../../modes/ale/protocol/state.ts';
import { ALE_BAND, WORD_MS } from '../../modes/ale/waveform.ts';
import { frequencyRefusal } from '../transmit-rules.ts';

/** While the scan list is empty. */
const PRACTICE_CHANNELS_HZ: Record<Service, number[]> = {
  amateur: [3_596_000, 7_102_000, 10_145_500, 14_109_000, 21_096_000],
  maritime: [4_146_000, 6_224_000, 8_297_000, 12_353_000, 16_528_000],
};
const PRACTICE_ADDRESS = 'YOU';
/** The key is down this much longer than the words last. */
const KEYING_MS = 500;

export function ownAddress(settings: Settings, source: Source): string {
  const call = ownName(settings).replaceAll(/[^A-Z0-9]/g, '');
  return settings.aleAddress || call || (source === 'practice' ? PRACTICE_ADDRESS : '');
}

/** Without radio control the dial cannot be moved, so it is the only channel. */
export function scanList({ aleChannelsHz, rigDriver, dialHz, service }: Settings, source: Source): number[] {
  if (source === 'practice') return aleChannelsHz.length > 0 ? aleChannelsHz : PRACTICE_CHANNELS_HZ[service];
  return rigDriver === 'none' || source === 'file' ? [dialHz] : aleChannelsHz;
}

export const channelRefusal = ({ service }: Settings, hz: number): string | null =>
  frequencyRefusal(service, hz + ALE_BAND.lowHz, hz + ALE_BAND.highHz);

/** It neither answers nor sounds, unless `change` says so. Throws an `InputError` for what it cannot run with. */
export function controllerSettings(settings: Settings, source: Source, change: Partial<AleSettings>): AleSettings {
  const wanted: AleSettings = {
    ...DEFAULT_ALE_SETTINGS,
    address: ownAddress(settings, source),
    channelsHz: scanList(settings, source),
    nets: settings.aleNets,
    dwellMs: settings.aleDwellMs,
    theirChannels: settings.aleTheirChannels || settings.aleChannelsHz.length || null,
    isAleOnly: settings.aleOnlyChannels,
    answersCalls: false,
    soundEveryMs: null,
    ...change,
  };
  if (wanted.address === '') throw new InputError('ALE needs your call sign, or an ALE address');
  if (wanted.channelsHz.length === 0) throw new InputError('Add a channel to the scan list first');
  if (source === 'air' && settings.rigDriver === 'none' && settings.txDialHz !== null)
    throw new InputError("ALE sends and listens on one frequency: clear the transmitter's dial first");
  checkSettings(wanted);
  return wanted;
}

export function lengthRefusal(words: number, { keyDownLimitSeconds }: Settings): string | null {
  const seconds = Math.ceil((words * WORD_MS + KEYING_MS) / 1000);
  return seconds > keyDownLimitSeconds
    ? `it takes ${seconds} s, and the key-down limit is ${keyDownLimitSeconds} s. Raise the limit, or use fewer channels or a shorter message`
    : null;
}

/** For a call, or with null a sound. Throws an `InputError` if it could not be sent whole, or not on any channel. */
export function checkSendable(
  call: Omit<CallRequest, 'id'> | null,
  isInLink: boolean,
  { address, channelsHz, theirChannels }: AleSettings,
  settings: Settings,
): void {
  const messages: SentMessage[] = call === null ? [] : [lqaMessage(null, true)];
  if (call?.amd !== undefined) messages.push({ kind: 'amd', text: call.amd });
  const words = frameWords(
    { to: call === null ? [] : [call.to], from: null, messages, conclusion: { kind: 'TIS', address } },
    isInLink ? 0 : scanningWordsFor(theirChannels ?? channelsHz.length),
  );
  const refusals = (call?.channelHz === undefined ? channelsHz : [call.channelHz]).map((hz) =>
    channelRefusal(settings, hz),
  );
  const refusal = refusals.includes(null) ? lengthRefusal(words.length, settings) : refusals[0];
  if (refusal !== null) throw new InputError(`Cannot ${call === null ? 'sound' : 'call'}: ${refusal}`);
}
