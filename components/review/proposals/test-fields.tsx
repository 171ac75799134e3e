/** The fields for a condition's test and its values, shared by the picker and the pencil. */
import { useId } from 'react';
import { Choice, Input, Select, Textarea } from '@/components/ui/field';
import type { Outputs } from '@/server/api/root';
import { nameTest } from '@/server/model/wording/test-names';

export type ShownProperty = Outputs['drafts']['properties'][number];
type ShownTestName = ShownProperty['tests'][number];
type Column = Pick<ShownProperty, 'type' | 'choices' | 'range' | 'extremes'>;

export interface EditedTest {
  readonly test: ShownTestName;
  /** One for each box, or one for each line or tick of a list. Some may still be empty. */
  readonly values: readonly string[];
}

const EXAMPLES_SHOWN = 4;
const MOST_TICKED = 24;

const takesList = (test: ShownTestName) => ['one-of', 'none-of', 'mentions'].includes(test);
const takesValues = (test: ShownTestName) => test !== 'holds' && test !== 'fails';
export const isComparison = (test: ShownTestName) =>
  takesValues(test) && !takesList(test) && test !== 'between' && test !== 'includes';

/** The values to send, or undefined while one is still to be given. */
export function collectValues({ test, values }: EditedTest): string[] | undefined {
  if (!takesValues(test)) return [];
  const wanted = test === 'between' ? 2 : 1;
  const given = (takesList(test) ? values : values.slice(0, wanted)).filter((one) => one.trim());
  return given.length >= wanted ? given : undefined;
}

interface TestSelectProps {
  tests: readonly ShownTestName[];
  type: Column['type'];
  value: ShownTestName;
  /** Other words for "is known" and "is missing", where the subject is no column. */
  names?: Partial<Record<ShownTestName, string>>;
  hint?: string;
  onChange: (test: ShownTestName) => void;
}

export function TestSelect({ tests, type, value, names, hint, onChange }: TestSelectProps) {
  const name = (test: ShownTestName) =>
    nameTest(test === 'holds' ? 'present' : test === 'fails' ? 'missing' : test, type);
  return (
    <Select
      label="Test"
      hint={hint}
      value={value}
      onChange={(event) => onChange(event.target.value as ShownTestName)}
    >
      {tests.map((test) => (
        <option key={test} value={test}>
          {names?.[test] ?? name(test)}
        </option>
      ))}
    </Select>
  );
}

function describeKnownValues({ type, range, extremes, choices }: Column): string | undefined {
  if (range && extremes) {
    const isShare = type === 'number' && range.least >= 0 && range.most <= 1;
    const percent = isShare ? ' For a percentage, write 20%.' : '';
    return `Known values run from ${extremes.join(' to ')}.${percent}`;
  }
  if (choices.length === 0) return undefined;
  const more = choices.length > EXAMPLES_SHOWN ? ' and more' : '';
  return `Known values: ${choices.slice(0, EXAMPLES_SHOWN).join(', ')}${more}.`;
}

interface ValueFieldsProps {
  column: Column;
  typed: EditedTest;
  onChange: (values: readonly string[]) => void;
}

export function ValueFields({ column, typed, onChange }: ValueFieldsProps) {
  const list = useId();
  const { test, values } = typed;
  if (!takesValues(test)) return null;
  if (takesList(test)) return <ListField column={column} typed={typed} onChange={onChange} />;
  const labels = test === 'between' ? ['From', 'To'] : ['Value'];
  // The browser's calendar cannot hold a time of day.
  const isDay = column.type === 'date' && !values.some((value) => value.includes(':'));
  return (
    <div className="grid auto-cols-fr grid-flow-col gap-3">
      {labels.map((label, at) => (
        <Input
          key={label}
          required
          label={label}
          hint={at === 0 ? describeKnownValues(column) : 'Both ends are included.'}
          type={isDay ? 'date' : 'text'}
          autoComplete="off"
          list={list}
          value={values[at] ?? ''}
          onChange={({ target }) =>
            onChange(labels.map((_, box) => (box === at ? target.value : (values[box] ?? ''))))
          }
        />
      ))}
      <datalist id={list}>
        {column.choices.map((choice) => (
          <option key={choice} value={choice} />
        ))}
      </datalist>
    </div>
  );
}

function ListField({ column, typed: { test, values }, onChange }: ValueFieldsProps) {
  const { choices } = column;
  if (test === 'mentions' || choices.length === 0 || choices.length > MOST_TICKED) {
    const advice =
      test === 'mentions'
        ? 'Any one is enough. Write cancel* for every word that starts so.'
        : (describeKnownValues(column) ?? '');
    return (
      <Textarea
        required
        label={test === 'mentions' ? 'Words or phrases' : 'Values'}
        hint={`Write one on each line. ${advice}`}
        value={values.join('\n')}
        onChange={(event) => onChange(event.target.value.split('\n'))}
      />
    );
  }
  const all = [...new Set([...choices, ...values.filter((value) => value.trim())])];
  const toggle = (choice: string) =>
    onChange(all.filter((one) => values.includes(one) !== (one === choice)));
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1 font-medium">Values</legend>
      <div className="flex flex-wrap gap-x-4 gap-y-1.5 py-1.5">
        {all.map((choice) => (
          <Choice
            key={choice}
            label={choice}
            checked={values.includes(choice)}
            onChange={() => toggle(choice)}
          />
        ))}
      </div>
    </fieldset>
  );
}
