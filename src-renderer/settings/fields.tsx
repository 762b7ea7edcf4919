// Form fields that are each bound to one setting, and save it at once.
import { useId, useState, type ReactNode } from 'react';
import type { Settings } from '../../src-shared/settings.ts';
import { DraftInput, parseNumber } from '../controls/DraftInput.tsx';
import type { Choices } from '../controls/Segments.tsx';
import { Select } from '../controls/Select.tsx';
import { change, saveSettings } from '../station/connection.ts';
import { useSettings } from '../station/store.ts';

type KeyOf<Value> = { [Key in keyof Settings]: Settings[Key] extends Value ? Key : never }[keyof Settings];

interface FieldProps<Key> {
  setting: Key;
  label: string;
  hint?: string;
}

interface TextProps extends FieldProps<KeyOf<string | number>> {
  placeholder?: string;
  suggestions?: string[];
}

export function TextField({ setting, label, hint, placeholder, suggestions }: TextProps): ReactNode {
  const value = useSettings()[setting];
  const id = useId();
  const [error, setError] = useState<string | null>(null);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <DraftInput
        id={id}
        className="mono"
        value={value}
        placeholder={placeholder}
        list={suggestions && `${id}-list`}
        aria-invalid={error !== null}
        onCommit={async (text) => saveSettings({ [setting]: typeof value === 'number' ? parseNumber(text) : text })}
        onError={setError}
      />
      <datalist id={`${id}-list`}>
        {suggestions?.map((text) => (
          <option key={text}>{text}</option>
        ))}
      </datalist>
      {error === null ? hint && <small>{hint}</small> : <small role="alert">{error}</small>}
    </div>
  );
}

interface ChoiceProps<Key extends KeyOf<string | number | boolean>> extends FieldProps<Key> {
  choices: Choices<Settings[Key]>;
  onChange?: (value: Settings[Key]) => void;
}

export function ChoiceField<Key extends KeyOf<string | number | boolean>>({
  setting,
  label,
  hint,
  choices,
  onChange,
}: ChoiceProps<Key>): ReactNode {
  const value = useSettings()[setting];
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Select
        id={id}
        value={value}
        choices={choices}
        onChange={onChange ?? ((choice) => change({ [setting]: choice }))}
      />
      {hint && <small>{hint}</small>}
    </div>
  );
}

export function SwitchField({ setting, label }: FieldProps<KeyOf<boolean>>): ReactNode {
  const isOn = useSettings()[setting];
  return (
    <label className="row wide">
      <input type="checkbox" checked={isOn} onChange={({ target }) => change({ [setting]: target.checked })} />
      {label}
    </label>
  );
}
