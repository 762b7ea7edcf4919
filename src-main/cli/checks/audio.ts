// Opens the sound card as a link does, and says whether it can be heard and how quickly it turns round.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Settings } from '../../../src-shared/settings.ts';
import { STILL_OPENING } from '../../audio/audio-port.ts';
import { listSoundDevices, SoundCard } from '../../audio/sound-card.ts';
import { fromDb } from '../../dsp/statistics.ts';
import { MOST_LEAD_MS } from '../../modes/pactor/choices.ts';
import { LevelMeter } from '../../station/level-meter.ts';
import { WORKING_MS } from '../../station/link/modem-line.ts';
import { fault, note, ok, type Finding } from './finding.ts';
import { measureLagMs, MOST_LAG_MS } from './loopback.ts';

/** Longer than the card takes to settle its timing. */
const LISTENING_MS = 1200;
const QUIET_DB = -70;
const QUICKER = 'Choose the card itself (ALSA or WASAPI) and not a sound server, or try another card.';

/** `lagMs` is the delay that the card does not report; null if that has not been measured. */
export function judgeTurnaround(roundTripMs: number, lagMs: number | null): Finding {
  const ms = Math.round(roundTripMs + WORKING_MS + (lagMs ?? 0));
  const basis = lagMs === null ? "by the card's own figures (--loopback measures it)" : 'measured';
  const text = `The turnaround is ${ms} ms, ${basis}`;
  const { shortPath, longPath } = MOST_LEAD_MS;
  if (ms <= shortPath) return ok(`${text}: quick enough for PACTOR on either path.`);
  if (ms > longPath) return note(`${text}: too slow for PACTOR, which allows ${longPath} ms.`, QUICKER);
  return note(
    `${text}: enough for PACTOR's long path, but the short path allows ${shortPath} ms.`,
    `Call with "Long path". ${QUICKER}`,
  );
}

async function checkLevel(card: SoundCard, name: string, isLoopback: boolean): Promise<Finding> {
  const meter = new LevelMeter();
  card.on('samples', (samples) => meter.push(samples));
  await sleep(LISTENING_MS);
  const { levelDb, isClipping } = meter.read();
  const aim = 'until band noise reads about -40 dB.';
  if (levelDb === null) return fault(`"${name}" gives no audio.`, 'Plug it in again.');
  if (isClipping) return fault(`"${name}" clips.`, `Turn the radio's audio or the input's gain down ${aim}`);
  if (isLoopback) return ok(`"${name}" is open.`);
  if (levelDb < QUIET_DB)
    return note(`"${name}" is all but silent, at ${levelDb} dB.`, `Switch the radio on, and turn its audio up ${aim}`);
  return ok(`"${name}" is heard at ${levelDb} dB.`);
}

async function checkLoopback(card: SoundCard, { driveDb, linkKeyTailMs }: Settings): Promise<Finding[]> {
  card.setGain(Math.sqrt(fromDb(driveDb)));
  const lagMs = await measureLagMs(card);
  if (lagMs === null)
    return [fault(`No sweep came back within ${MOST_LAG_MS} ms.`, 'Join the output to the input with a cable.')];
  const turnaround = judgeTurnaround(card.roundTripMs, lagMs);
  const lateMs = Math.round(lagMs);
  if (lateMs <= linkKeyTailMs) return [turnaround];
  const text = `Sound comes ${lateMs} ms later than the card says, so the end of a burst may be cut off.`;
  return [turnaround, note(text, `Raise the key tail in Settings from ${linkKeyTailMs} ms toward ${lateMs} ms.`)];
}

/** Each stream either begins or gives up within its own time limit. */
async function opened(card: SoundCard): Promise<void> {
  let isHeard = false;
  card.once('samples', () => (isHeard = true));
  const isOpening = (): boolean =>
    (!isHeard && card.inputProblem === null) || (card.outputProblem?.endsWith(STILL_OPENING) ?? false);
  while (isOpening()) await once(card, 'change');
}

async function checkCard(card: SoundCard, settings: Settings, isLoopback: boolean): Promise<Finding[]> {
  const lost = (problem: string): Finding =>
    fault(
      `${problem[0]!.toUpperCase()}${problem.slice(1)}.`,
      'Plug it in, close other programs that use it, or choose another in Settings.',
    );
  await opened(card);
  const { inputProblem, outputProblem } = card;
  const input = inputProblem === null ? await checkLevel(card, settings.inputDevice, isLoopback) : lost(inputProblem);
  if (settings.outputDevice === '')
    return [input, (isLoopback ? fault : note)('No output has been chosen.', 'To transmit, choose one in Settings.')];
  if (outputProblem !== null) return [input, lost(outputProblem)];
  if (inputProblem !== null) return [input];
  return [input, ...(isLoopback ? await checkLoopback(card, settings) : [judgeTurnaround(card.roundTripMs, null)])];
}

async function offerDevices(isLoopback: boolean): Promise<Finding> {
  try {
    const names = (await listSoundDevices()).inputs.map((name) => `"${name}"`).join(', ');
    return (isLoopback ? fault : note)(
      'No sound card has been chosen, so Sparks is on the practice band.',
      names === '' ? 'Plug one in, and choose it in Settings.' : `Choose one in Settings: ${names}.`,
    );
  } catch (error) {
    const tools = 'On Debian: apt install build-essential python3 libasound2-dev. Then install Sparks again.';
    return fault(
      `Sound devices cannot be listed: ${messageOf(error)}.`,
      `All but the sound card works without it. ${tools}`,
    );
  }
}

/** Only with `isLoopback` is anything but silence played. */
export async function checkAudio(settings: Settings, isLoopback: boolean): Promise<Finding[]> {
  if (settings.inputDevice === '') return [await offerDevices(isLoopback)];
  const card = new SoundCard(settings);
  try {
    card.setLinking(true);
    return await checkCard(card, settings, isLoopback);
  } finally {
    card.close();
  }
}
