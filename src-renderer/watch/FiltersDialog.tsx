import type { ReactNode } from 'react';
import { COMPULSORY_SUBJECTS, NAVTEX_SUBJECTS } from '../../src-shared/navtex.ts';
import { LETTERS } from '../../src-shared/telex.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { change } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

const toggled = (letters: string, letter: string): string =>
  letters.includes(letter) ? letters.replaceAll(letter, '') : letters + letter;

export function FiltersDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { navtexRejectedStations: stations, navtexRejectedSubjects: subjects } = useSettings();
  return (
    <Dialog title="NAVTEX filters" isWide>
      <fieldset className="row wraps navtex-stations">
        <legend>Stations shown</legend>
        {Array.from(LETTERS, (letter) => (
          <button
            key={letter}
            type="button"
            className="mono"
            aria-label={`Station ${letter}`}
            aria-pressed={!stations.includes(letter)}
            onClick={() => change({ navtexRejectedStations: toggled(stations, letter) })}
          >
            {letter}
          </button>
        ))}
      </fieldset>
      <fieldset className="navtex-subjects">
        <legend>Subjects shown</legend>
        {Object.entries(NAVTEX_SUBJECTS).map(([letter, name]) => (
          <label key={letter} className="row">
            <input
              type="checkbox"
              disabled={COMPULSORY_SUBJECTS.includes(letter)}
              checked={COMPULSORY_SUBJECTS.includes(letter) || !subjects.includes(letter)}
              onChange={() => change({ navtexRejectedSubjects: toggled(subjects, letter) })}
            />
            <strong className="mono">{letter}</strong> {name}
          </label>
        ))}
      </fieldset>
      <footer className="row">
        <p className="quiet spacer">
          Subjects A, B, D and L cannot be switched off. A station that is off raises no alarm, unless its message is
          numbered 00. Hidden messages are still kept.
        </p>
        <button type="button" className="primary" data-focus onClick={onClose}>
          Close
        </button>
      </footer>
    </Dialog>
  );
}
