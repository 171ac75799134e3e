/** Lists from which a cell can be filled without knowing how its text is written. */
import { Choice, Select } from '@/components/ui/field';
import { quoteValue, type TestKind, writeTestText } from '@/server/formats/policy/test-text';
import { nameTest } from '@/server/model/wording/test-names';
import type { TableCell, TableColumn } from './types';

export type PickedTest = NonNullable<TableCell['test']>;

const TAKES_SEVERAL: readonly TestKind[] = ['one-of', 'none-of', 'mentions', 'includes'];
/** A second tick turns "is" into "is one of". */
const PLURALS: Partial<Record<TestKind, TestKind>> = { is: 'one-of', 'is-not': 'none-of' };

function countValues(kind: TestKind): number {
  if (kind === 'missing' || kind === 'present') return 0;
  return kind === 'between' ? 2 : TAKES_SEVERAL.includes(kind) ? Infinity : 1;
}

export function writePicked({ kind, values }: PickedTest, { type, choices }: TableColumn): string {
  const column = { type, values: choices.length > 0 ? choices : undefined };
  const operands = values.map((value) => quoteValue(value, column, kind === 'mentions'));
  return writeTestText(kind, operands, column);
}

interface TestPickerProps {
  column: TableColumn;
  test: PickedTest;
  onPick: (test: PickedTest) => void;
}

export function TestPicker({ column, test, onPick }: TestPickerProps) {
  const { type, tests, choices } = column;
  const { kind, values } = test;

  function pickKind(next: TestKind) {
    const most = countValues(next);
    onPick({ kind: next, values: values.slice(0, most), numbers: test.numbers.slice(0, most) });
  }
  function toggle(choice: string) {
    const plural = PLURALS[kind];
    const kept = values.filter((value) => value !== choice);
    const ticked =
      kept.length < values.length ? kept : [...kept, choice].slice(plural ? 0 : -countValues(kind));
    const inOrder = ticked.toSorted((a, b) => choices.indexOf(a) - choices.indexOf(b));
    onPick({ kind: plural && ticked.length > 1 ? plural : kind, values: inOrder, numbers: [] });
  }
  const hasTicks = choices.length > 0 && countValues(kind) > 0 && kind !== 'mentions';
  return (
    <>
      <Select
        hideLabel
        label="Test"
        value={kind}
        onChange={({ target }) => pickKind(target.value as TestKind)}
      >
        {[...new Set([...tests, kind])].map((one) => (
          <option key={one} value={one}>
            {nameTest(one, type)}
          </option>
        ))}
      </Select>
      {hasTicks && (
        <fieldset aria-label="Values" className="max-h-44 min-w-0 space-y-1.5 overflow-y-auto p-1">
          {[...new Set([...choices, ...values])].map((choice) => (
            <Choice
              key={choice}
              label={choice}
              checked={values.includes(choice)}
              onChange={() => toggle(choice)}
            />
          ))}
        </fieldset>
      )}
      {kind === 'mentions' && (
        <p className="text-xs text-muted">
          Any one of the words or phrases is enough. Write cancel* for every word that starts so.
        </p>
      )}
    </>
  );
}
