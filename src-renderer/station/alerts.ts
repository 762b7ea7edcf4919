// A sound and a toast when a wanted station is heard.
import type { Settings } from '../../src-shared/settings.ts';
import type { Line } from '../../src-shared/station-state.ts';

/** A station that keeps calling is announced once. */
const QUIET_MS = 5 * 60_000;
const CHIME_HZ = [880, 1320];
const NOTE_SECONDS = 0.16;

const announced = new Map<string, number>();
let audio: AudioContext | undefined;

function chime(): void {
  audio ??= new AudioContext();
  void audio.resume();
  for (const [note, frequency] of CHIME_HZ.entries()) {
    const start = audio.currentTime + note * NOTE_SECONDS;
    const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    volume.gain.setValueAtTime(0.2, start).exponentialRampToValueAtTime(0.001, start + 2 * NOTE_SECONDS);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 2 * NOTE_SECONDS);
  }
}

/** Returns the words for a toast, if the line deserves one. */
export function alertFor({ sender, source, isDoubtful }: Line, { alertSound }: Settings): string | null {
  if (sender === null || source === 'file' || isDoubtful) return null;
  const isNewCountry = alertSound === 'wanted-and-countries' && sender.novelties.includes('country');
  if ((!sender.isWanted && !isNewCountry) || Date.now() - (announced.get(sender.call) ?? 0) < QUIET_MS) return null;
  announced.set(sender.call, Date.now());
  if (alertSound !== 'off') chime();
  return `${sender.isWanted ? 'Wanted' : 'New country'}: ${[sender.call, sender.whereabouts?.country].filter(Boolean).join(', ')}`;
}
