// A line of recipients, the last of which is completed from the address book.
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { formatPerson, type Person } from '../../../src-shared/mail/addresses.ts';

const MOST_SUGGESTIONS = 6;
/** Up to the last comma or semicolon that is not inside a quoted name. */
const FINISHED = /^(?:(?:"(?:[^"\\]|\\.)*"|[^",;])*[,;])*/;

const folded = (text: string): string =>
  text
    .normalize('NFKD')
    .replaceAll(/\p{Diacritic}/gu, '')
    .toLowerCase();

interface Props {
  label: string;
  value: string;
  contacts: Person[];
  onChange: (text: string) => void;
  children?: ReactNode;
}

export function PeopleInput({ label, value, contacts, onChange, children }: Props): ReactNode {
  const id = useId();
  /** Null while the list is shut. */
  const [active, setActive] = useState<number | null>(null);
  const finished = FINISHED.exec(value)![0];
  const begun = folded(value.slice(finished.length).trim());
  // A whole address must never be swapped for a longer one by the Tab that leaves the box.
  const isWhole = /@.+\.\p{L}{2}/u.test(begun);
  const suggestions = (active === null || begun === '' || isWhole ? [] : contacts)
    .filter(({ name, address }) => folded(`${name} ${address}`).includes(begun))
    .slice(0, MOST_SUGGESTIONS);

  function take(person: Person): void {
    onChange(`${finished} ${formatPerson(person)}, `.trimStart());
    setActive(null);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { length } = suggestions;
    if (length === 0 || event.nativeEvent.isComposing || event.shiftKey || event.ctrlKey) return;
    if (event.key === 'ArrowDown') setActive((active! + 1) % length);
    else if (event.key === 'ArrowUp') setActive((active! + length - 1) % length);
    else if (event.key === 'Enter' || event.key === 'Tab') take(suggestions[active! % length]!);
    else return;
    event.preventDefault();
  }

  return (
    <div className="head-line">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        name={label}
        spellCheck={false}
        autoComplete="off"
        autoCapitalize="off"
        maxLength={10_000}
        value={value}
        onChange={({ target }) => (onChange(target.value), setActive(0))}
        onKeyDown={onKeyDown}
        onBlur={() => setActive(null)}
      />
      {children}
      {suggestions.length > 0 && (
        <div className="panel suggestions" aria-live="polite">
          {suggestions.map((person, index) => (
            <button
              key={person.address}
              type="button"
              tabIndex={-1}
              aria-pressed={index === active}
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => take(person)}
            >
              <bdi>{person.name}</bdi> <span className="quiet">{person.address}</span>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
