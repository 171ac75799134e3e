import { Choice, Input, Select } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import type { MethodAdvice } from './types';

type Field = MethodAdvice['settings'][number];

/** What has been ticked or typed for each setting, by the setting's name. */
export type Entries = ReadonlyMap<string, string | boolean>;

const isNumeric = ({ kind }: Field) => kind === 'integer' || kind === 'number';

function valueOf(field: Field, entry: string | boolean) {
  if (field.kind === 'array')
    return String(entry)
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean);
  return isNumeric(field) ? Number(entry) : entry;
}

/**
 * Gives the settings to send. One that was left alone or emptied is left out, and so takes its
 * default.
 */
export function settingsFrom(fields: readonly Field[], entries: Entries) {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const entry = entries.get(field.name);
      if (entry === undefined || entry === '') return [];
      return [[field.name, valueOf(field, entry)] as const];
    }),
  );
}

interface SettingControlProps {
  field: Field;
  entry: string | boolean | undefined;
  onChange: (entry: string | boolean) => void;
}

export function SettingControl({ field, entry, onChange }: SettingControlProps) {
  const hint =
    field.kind === 'array' ? `${field.description} Put commas between them.` : field.description;
  const labelled = { label: settingTitle(field.name), hint };
  const value = entry ?? field.initial ?? '';
  if (field.kind === 'boolean') {
    return (
      <Choice
        {...labelled}
        checked={value === true}
        onChange={(event) => onChange(event.target.checked)}
      />
    );
  }
  if (field.kind === 'choice') {
    return (
      <Select
        {...labelled}
        value={String(value)}
        onChange={(event) => onChange(event.target.value)}
      >
        {field.initial === undefined && <option value="">Let the method choose</option>}
        {field.options?.map((option) => (
          <option key={option}>{option}</option>
        ))}
      </Select>
    );
  }
  const range = isNumeric(field) && {
    type: 'number',
    min: field.minimum,
    max: field.maximum,
    step: field.kind === 'integer' ? 1 : 'any',
  };
  return (
    <Input
      {...labelled}
      {...range}
      value={String(value)}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

/** `minAccuracy` gives "Min accuracy". */
export function settingTitle(name: string): string {
  return capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}
