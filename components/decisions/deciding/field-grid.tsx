import { useId, useState } from 'react';
import { Choice, Input, Select } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import type { LinkedForm } from '@/server/workspace/decisions/deciding/form';

type Field = Omit<LinkedForm['fields'][number], 'sentence'>;

/** What has been typed, by the field's name, with one text for each of its inputs. */
export type FieldValues = ReadonlyMap<string, readonly string[]>;

/** The fields that were filled in, as the API takes them. Undefined if there are none. */
export function collectValues(values: FieldValues) {
  const given = [...values].filter(([, parts]) => parts.some((part) => part !== ''));
  return given.length > 0
    ? Object.fromEntries(given.map(([name, parts]) => [name, [...parts]]))
    : undefined;
}

/** Inputs for a case's fields. Those that are only ticked come after those that take a value. */
export function FieldGrid({
  fields,
  values,
  onChange,
}: {
  fields: readonly Field[];
  values: FieldValues;
  onChange: (values: FieldValues) => void;
}) {
  return (
    <div className="space-y-3">
      {[true, false].map((hasValues) => (
        <div
          key={String(hasValues)}
          className="grid grid-cols-[repeat(auto-fill,minmax(13rem,1fr))] gap-3 empty:hidden"
        >
          {fields
            .filter(({ slots }) => slots.length > 0 === hasValues)
            .map((field) => (
              <FieldInputs
                key={field.name}
                field={field}
                parts={values.get(field.name)}
                onChange={(parts) => onChange(new Map(values).set(field.name, parts))}
              />
            ))}
        </div>
      ))}
    </div>
  );
}

function FieldInputs({
  field: { label: words, slots },
  parts = slots.map(() => ''),
  onChange,
}: {
  field: Field;
  parts?: readonly string[];
  onChange: (parts: string[]) => void;
}) {
  const list = useId();
  const label = capitalised(words);
  if (slots.length === 0)
    return (
      <Choice
        label={label}
        checked={parts[0] === 'yes'}
        onChange={(event) => onChange([event.target.checked ? 'yes' : ''])}
      />
    );
  const [only] = slots;
  if (only && slots.length === 1 && only.choices.length > 0) {
    if (only.isSet)
      return (
        <SetPicker
          label={label}
          choices={only.choices}
          chosen={parts.filter(Boolean)}
          onChange={onChange}
        />
      );
    if (only.isCategory)
      return (
        <PickList
          label={label}
          choices={only.choices}
          value={parts[0] ?? ''}
          onChange={(value) => onChange([value])}
        />
      );
  }
  return slots.map((slot, at) => (
    <div key={at}>
      <Input
        label={slots.length === 1 ? label : `${label}: ${slot.name.toLowerCase()}`}
        type={slot.kind === 'date' && !slot.hasTimes ? 'date' : 'text'}
        placeholder={slot.hasTimes ? '2025-03-31 14:30' : undefined}
        hint={slot.unit && `In ${slot.unit}`}
        inputMode={slot.kind === 'number' ? 'decimal' : undefined}
        list={`${list}${at}`}
        required={parts.some((part) => part !== '')}
        value={parts[at] ?? ''}
        onChange={(event) => onChange(parts.with(at, event.target.value))}
      />
      <datalist id={`${list}${at}`}>
        {slot.choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
    </div>
  ));
}

/** No known value is spelled with a space before it, so this one stands for none of them. */
const ANOTHER = ' another';

interface PickerProps {
  label: string;
  choices: readonly string[];
}

function PickList({
  label,
  choices,
  value,
  onChange,
}: PickerProps & { value: string; onChange: (value: string) => void }) {
  const [isTyped, setTyped] = useState(value !== '' && !choices.includes(value));
  return (
    <div className="space-y-2">
      <Select
        label={label}
        value={isTyped ? ANOTHER : value}
        onChange={({ target }) => {
          setTyped(target.value === ANOTHER);
          onChange(target.value === ANOTHER ? '' : target.value);
        }}
      >
        <option value="">Unknown</option>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {choice}
          </option>
        ))}
        <option value={ANOTHER}>Another value…</option>
      </Select>
      {isTyped && (
        <Input
          hideLabel
          label={`${label}: another value`}
          value={value}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </div>
  );
}

function SetPicker({
  label,
  choices,
  chosen,
  onChange,
}: PickerProps & { chosen: readonly string[]; onChange: (chosen: string[]) => void }) {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1 font-medium">{label}</legend>
      <div className="max-h-36 space-y-1 overflow-y-auto rounded-md border p-2">
        {choices.map((choice) => (
          <Choice
            key={choice}
            label={choice}
            checked={chosen.includes(choice)}
            onChange={({ target }) =>
              onChange(
                target.checked ? [...chosen, choice] : chosen.filter((one) => one !== choice),
              )
            }
          />
        ))}
      </div>
    </fieldset>
  );
}
