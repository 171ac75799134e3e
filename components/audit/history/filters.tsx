import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Input, Select } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { useAddressSearch } from '@/components/ui/use-address';
import { LIMITS } from '@/server/limits';
import { CasePicker, PickedCaseLine } from '../case-picker';

export const NO_FILTER = {
  member: '',
  type: '',
  concept: '',
  instance: '',
  search: '',
  firstDay: '',
  lastDay: '',
};
export type Filter = typeof NO_FILTER;

/** The reader's own midnight, so many days after a date as a date field gives it. */
function midnight(day: string, later: number): string | undefined {
  if (!/^[1-9]\d{3}-\d\d-\d\d$/.test(day)) return undefined;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + later);
  return date.toISOString();
}

export function asInput({ member, type, concept, instance, search, firstDay, lastDay }: Filter) {
  return {
    member: member || undefined,
    type: type || undefined,
    concept: concept || undefined,
    instance: (concept && instance) || undefined,
    search: search || undefined,
    from: midnight(firstDay, 0),
    until: midnight(lastDay, 1),
  };
}

const typeName = (type: string) =>
  capitalised(
    type
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .replace(/\bfacts\b/, 'values'),
  );

export function Filters({
  filter,
  onChange,
}: {
  filter: Filter;
  onChange: (changes: Partial<Filter>) => void;
}) {
  const { scope, people } = useWorkspace();
  const choices = useQuery(useTRPC().history.filters.queryOptions(scope)).data;
  const bind = (field: keyof Filter) => ({
    value: filter[field],
    onChange: (event: { target: { value: string } }) =>
      // A case belongs to its concept, so it is dropped when another is chosen.
      onChange({ [field]: event.target.value, ...(field === 'concept' && { instance: '' }) }),
  });
  const { typed, setTyped } = useAddressSearch('search');
  const { concept, instance } = filter;
  return (
    <div role="search" aria-label="History" className="grid grid-cols-2 gap-3 lg:grid-cols-5">
      <div className="col-span-full grid items-start gap-3 sm:grid-cols-2">
        <Input
          type="search"
          label="Words"
          placeholder="Any words of an event or its note"
          maxLength={LIMITS.searchLength}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        {concept && instance ? (
          <div className="self-end pb-1">
            <PickedCaseLine
              picked={{ concept, instance }}
              onClear={() => onChange({ instance: '' })}
            />
          </div>
        ) : (
          <CasePicker label="Case" concept={concept || undefined} onPick={onChange} />
        )}
      </div>
      <Select label="Member" {...bind('member')}>
        <option value="">Anyone</option>
        {people.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </Select>
      <Select label="Type" {...bind('type')}>
        <option value="">Any type</option>
        {choices?.types.map((type) => (
          <option key={type} value={type}>
            {typeName(type)}
          </option>
        ))}
      </Select>
      <Select label="Concept" className="max-lg:col-span-2" {...bind('concept')}>
        <option value="">Any concept</option>
        {choices?.concepts.map((concept) => (
          <option key={concept} value={concept}>
            {capitalised(conceptName(concept))}
          </option>
        ))}
      </Select>
      <Input label="From" type="date" {...bind('firstDay')} />
      <Input label="To" type="date" {...bind('lastDay')} />
    </div>
  );
}
