import { useId } from 'react';
import { Input, Select } from '@/components/ui/field';
import type { Outputs } from '@/server/api/root';
import { formatDate } from '@/server/model/wording/dates';

export type Property = Outputs['drafts']['properties'][number];
type Test = Property['tests'][number];

export interface Picked {
  readonly property: Property;
  readonly test: Test;
  readonly value: string;
  /** Empty where it is compared with the value. */
  readonly variable: string;
}

const NAMES: Record<Test, string> = {
  is: 'is',
  'is-not': 'is not',
  below: 'is less than',
  'at-most': 'is at most',
  'at-least': 'is at least',
  above: 'is greater than',
  holds: 'exists',
  fails: 'does not exist',
};
const OF_DATES = {
  below: 'is before',
  'at-most': 'is on or before',
  'at-least': 'is on or after',
  above: 'is after',
};
const OF_COLUMNS = { holds: 'is known', fails: 'is missing' };
const OF_FLAGS = { holds: 'is true', fails: 'is not true' };
const EXAMPLES_SHOWN = 4;

const namesFor = ({ kind, isColumn }: Property): Record<Test, string> => ({
  ...NAMES,
  ...(kind === 'date' && OF_DATES),
  ...(isColumn && OF_COLUMNS),
  ...(kind === 'flag' && OF_FLAGS),
});

const compares = (test: Test) => test !== 'holds' && test !== 'fails';

export function firstPick(property: Property): Picked {
  return { property, test: property.tests[0]!, value: '', variable: '' };
}

export function inputOf({ property, test, value, variable }: Picked) {
  const operand = variable ? { variable } : value.trim() ? { value } : undefined;
  return {
    input: { property: property.id, test, ...(compares(test) && operand) },
    isComplete: !compares(test) || operand !== undefined,
  };
}

function hintFor({ kind, range, choices }: Property): string | undefined {
  const spelled = kind === 'date' ? formatDate : String;
  if (range) {
    const percent = range.least >= 0 && range.most <= 1 ? ' For a percentage, write 20%.' : '';
    return `Known values run from ${spelled(range.least)} to ${spelled(range.most)}.${percent}`;
  }
  if (choices.length === 0) return undefined;
  const more = choices.length > EXAMPLES_SHOWN ? ' and more' : '';
  return `Known values: ${choices.slice(0, EXAMPLES_SHOWN).join(', ')}${more}.`;
}

function adviceOn({ property, test }: Picked): string | undefined {
  if (test === 'is-not' && property.kind === 'category') return 'A missing value passes too.';
  if (!property.isLink) return undefined;
  return `To ask more about it, choose “${namesFor(property).holds}” and then add another condition.`;
}

interface ConditionFieldsProps {
  properties: readonly Property[];
  picked: Picked;
  onChange: (picked: Picked) => void;
}

export function ConditionFields({ properties, picked, onChange }: ConditionFieldsProps) {
  const list = useId();
  const { property, test, value, variable } = picked;
  const subjects = [...new Set(properties.map(({ subject }) => subject))];
  return (
    <div className="grid gap-3 sm:grid-cols-2">
      <Select
        autoFocus
        label="What"
        className="sm:col-span-2"
        value={property.id}
        onChange={(event) =>
          onChange(firstPick(properties.find(({ id }) => id === event.target.value)!))
        }
      >
        {subjects.map((subject) => (
          <optgroup key={subject} label={`About ${subject}`}>
            {properties
              .filter((one) => one.subject === subject)
              .map(({ id, label }) => (
                <option key={id} value={id}>
                  {label}
                </option>
              ))}
          </optgroup>
        ))}
      </Select>
      <Select
        label="Test"
        hint={adviceOn(picked)}
        value={test}
        onChange={(event) => onChange({ ...picked, test: event.target.value as Test })}
      >
        {property.tests.map((one) => (
          <option key={one} value={one}>
            {namesFor(property)[one]}
          </option>
        ))}
      </Select>
      {compares(test) && property.variables.length > 0 && (
        <Select
          label="Compared with"
          value={variable}
          onChange={(event) => onChange({ ...picked, variable: event.target.value })}
        >
          <option value="">a value</option>
          {property.variables.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      )}
      {compares(test) && !variable && (
        <Input
          required
          label="Value"
          hint={hintFor(property)}
          type={property.kind === 'date' ? 'date' : 'text'}
          autoComplete="off"
          list={list}
          value={value}
          onChange={(event) => onChange({ ...picked, value: event.target.value })}
        />
      )}
      <datalist id={list}>
        {property.choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
    </div>
  );
}
