// What the watch puts on every screen: its alarms, and that it has the radio.
import './watch.css';
import { Siren } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { formatUtc } from '../../src-shared/time.ts';
import { act } from '../station/connection.ts';
import { useStation } from '../station/store.ts';
import { endWatch } from './switching.ts';

/** The two tones of the radiotelephone alarm, which seafarers know. */
const TONES_HZ = [2200, 1300, 2200, 1300];
const TONE_SECONDS = 0.25;
const REPEAT_MS = 2000;

function ring(audio: AudioContext): void {
  const tone = new OscillatorNode(audio);
  for (const [index, hz] of TONES_HZ.entries())
    tone.frequency.setValueAtTime(hz, audio.currentTime + index * TONE_SECONDS);
  tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + TONES_HZ.length * TONE_SECONDS);
}

/** It sounds for as long as it is drawn. A browser keeps a page silent until it has been touched. */
function Sound(): ReactNode {
  const [isBlocked, setBlocked] = useState(false);
  useEffect(() => {
    const audio = new AudioContext();
    ring(audio);
    const timer = setInterval(() => {
      setBlocked(audio.state !== 'running');
      if (audio.state === 'running') ring(audio);
      else audio.resume().catch(() => {});
    }, REPEAT_MS);
    return (): void => {
      clearInterval(timer);
      void audio.close();
    };
  }, []);
  return isBlocked && <p className="problem">The browser keeps the alarm silent until you click on this page.</p>;
}

export function Alarms(): ReactNode {
  const alarms = useStation(({ state }) => state.watch.alarms);
  if (alarms.length === 0) return null;
  return (
    <section className="alarms" aria-label="Alarms">
      {alarms.map(({ kind, id, utcMs, isPractice, text }) => (
        <p key={`${kind} ${id}`} role="alert" className="problem is-alarm">
          <Siren size={20} />
          <span className="spacer">
            {isPractice && 'PRACTICE: '}
            {text} <small>heard {formatUtc(utcMs)} UTC</small>
          </span>
          <button
            type="button"
            title="Ends the alarm here. Nothing is transmitted."
            // The next alarm moves into this place, and must not take the second half of a double click.
            onClick={({ detail }) => detail < 2 && act({ type: 'watchAcknowledge', kind, id })}
          >
            Acknowledge
          </button>
        </p>
      ))}
      <Sound />
    </section>
  );
}

export function WatchHasRadio(): ReactNode {
  return (
    <p className="problem is-progress">
      <span>
        The <a href="#watch">watch</a> has the radio, so FT8 and FT4 are paused.
      </span>
      <button type="button" onClick={endWatch}>
        End the watch
      </button>
    </p>
  );
}
