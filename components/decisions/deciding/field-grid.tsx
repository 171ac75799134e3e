import { useId } from 'react';
import { Choice, Input } from '@/components/ui/field';
import { capitalised } from '@/components/ui/format';
import type { Outputs } from '@/server/api/root';

type Field = Outputs['decisions']['form']['fields'][number];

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
