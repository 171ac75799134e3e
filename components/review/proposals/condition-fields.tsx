import { Select } from '@/components/ui/field';
import { collectValues, isComparison, TestSelect, ValueFields } from './test-fields';
import type { ShownProperty, EditedTest } from './test-fields';

export interface Picked extends EditedTest {
  readonly property: ShownProperty;
  /** The other column or variable that it is compared with. Empty where that is a value. */
  readonly variable: string;
}

const OF_RELATIONS = { holds: 'exists', fails: 'does not exist' };
const OF_FLAGS = { holds: 'is true', fails: 'is not true' };

export function firstPick(property: ShownProperty): Picked {
  return { property, test: property.tests[0]!, values: [], variable: '' };
}

export function toInput(picked: Picked) {
  const { property, test, variable } = picked;
  const operand = variable && isComparison(test) ? { variable } : { values: collectValues(picked) };
  return {
    input: { property: property.id, test, ...operand },
    isComplete: 'variable' in operand || operand.values !== undefined,
  };
}

function advise({ property, test }: Picked): string | undefined {
  if ((test === 'is-not' || test === 'none-of') && property.kind === 'category') {
    const passes = test === 'is-not' && !property.isOfTable;
    return passes ? 'A missing value passes too.' : 'A missing value does not pass.';
  }
  if (!property.isLink) return undefined;
  return `To ask more about it, choose “${property.isColumn ? 'is known' : OF_RELATIONS.holds}” and then add another condition.`;
}

interface ConditionFieldsProps {
  properties: readonly ShownProperty[];
  picked: Picked;
  onChange: (picked: Picked) => void;
}

export function ConditionFields({ properties, picked, onChange }: ConditionFieldsProps) {
  const { property, test, variable } = picked;
  const subjects = [...new Set(properties.map(({ subject }) => subject))];
  const hasPeers = isComparison(test) && property.variables.length > 0;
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
      <TestSelect
        tests={property.tests}
        type={property.type}
        value={test}
        names={property.kind === 'flag' ? OF_FLAGS : property.isColumn ? {} : OF_RELATIONS}
        hint={advise(picked)}
        onChange={(next) => onChange({ ...picked, test: next })}
      />
      {hasPeers && (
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
      {!(hasPeers && variable) && (
        <ValueFields
          column={property}
          typed={picked}
          onChange={(values) => onChange({ ...picked, values })}
        />
      )}
    </div>
  );
}
