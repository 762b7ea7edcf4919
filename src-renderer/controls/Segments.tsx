import type { ReactNode } from 'react';

export type Choices<T> = readonly (readonly [value: T, label: string])[];

interface Props<T> {
  label: string;
  value: T;
  choices: Choices<T>;
  onChange: (value: T) => void;
}

export function Segments<T extends string>({ label, value, choices, onChange }: Props<T>): ReactNode {
  return (
    <fieldset className="segments" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button key={choice} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
