import type { ComponentProps, ReactNode } from 'react';
import type { Choices } from './Segments.tsx';

interface Props<T> extends Omit<ComponentProps<'select'>, 'value' | 'onChange'> {
  value: T;
  choices: Choices<T>;
  onChange: (value: T) => void;
}

/** A select whose values keep their type. */
export function Select<T extends string | number | boolean | undefined>({
  value,
  choices,
  onChange,
  ...rest
}: Props<T>): ReactNode {
  return (
    <select {...rest} value={String(value)} onChange={({ target }) => onChange(choices[target.selectedIndex]![0])}>
      {choices.map(([choice, text]) => (
        <option key={String(choice)} value={String(choice)}>
          {text}
        </option>
      ))}
    </select>
  );
}
