import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Form, Input, Textarea } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { outcomeName } from '@/components/review/releases/outcome';
import { LIMITS } from '@/server/limits';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { CaseSummary, Examples } from './examples';
import { ColleaguesText, useSharedText } from './shared-text';
import { type ClassDialogProps, type ShownClass, useGuidelines } from './use-guidelines';

const CANDIDATES_SHOWN = 4;
const VALUES_SHOWN = 6;

export function DescribeDialog({ concept, item: opened, onClose }: ClassDialogProps) {
  const classes = useGuidelines(concept.id).data?.classes;
  const item = classes?.find(({ value }) => value === opened.value) ?? opened;
  const draft = useSharedText(item.description);
  const save = useCommand(useTRPC().guidelines.describe.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });
  const named = { concept: concept.id, class: item.value };
  return (
    <Dialog wide title={`Describe “${item.name}”`} onClose={onClose}>
      <Form
        onSubmit={() =>
          save.mutate({ ...named, description: draft.text, replaces: draft.replaces })
        }
      >
        <Textarea
          label="What belongs here, and what does not"
          hint="People read this beside every case."
          rows={4}
          maxLength={LIMITS.noteLength}
          value={draft.text}
          onChange={({ target }) => draft.write(target.value)}
        />
        {!save.isPending && <ColleaguesText draft={draft} />}
        <ExamplePicker item={item} />
        <ErrorNote error={save.error} />
        <Actions>
          <Button onClick={onClose}>{draft.isChanged ? 'Cancel' : 'Done'}</Button>
          <Button
            type="submit"
            tone="primary"
            busy={save.isPending}
            disabled={!draft.isChanged || draft.isOvertaken}
          >
            Save the description
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

function ExamplePicker({ item }: { item: ShownClass }) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const { concept, value, label, examples } = item;
  const [search, setSearch] = useState('');
  const set = useCommand(trpc.guidelines.setExample.mutationOptions(), { inlineError: true });
  const where = [
    makeFilter(COLUMN.label, 'is', outcomeName(label)),
    makeFilter(COLUMN.standing, 'is-not', 'gold'),
  ];
  const limit = CANDIDATES_SHOWN + LIMITS.classExamples;
  const rows = useQuery(
    trpc.cases.rows.queryOptions(
      { ...scope, concept, where, limit, search: useDebounced(search, 300) },
      { placeholderData: keepPreviousData },
    ),
  );
  const columns = useQuery(trpc.cases.columns.queryOptions({ ...scope, concept })).data;
  const toggle = (
    isExample: boolean,
    words: string,
    { id, name }: { id: string; name: string },
  ) => (
    <Button
      size="small"
      aria-label={`${words} ${name}`}
      busy={set.isPending && set.variables.instance === id}
      onClick={() => set.mutate({ concept, class: value, instance: id, isExample })}
    >
      {words}
    </Button>
  );
  const listValues = (values: Record<string, string | number | null>) =>
    Object.entries(values)
      .filter(([, cell]) => cell !== null)
      .slice(0, VALUES_SHOWN)
      .map(([id, cell]) => ({
        name: columns?.find((column) => column.id === id)?.header ?? '',
        value: String(cell),
      }));
  return (
    <div className="space-y-3">
      <div>
        <h3 className="font-medium">Example cases</h3>
        <p className="text-xs text-muted">
          An example is saved at once. It counts as your decision on the case, and nobody is asked
          about it again.
        </p>
      </div>
      {examples.length > 0 && (
        <Examples item={item} action={(one) => toggle(false, 'Remove', one)} />
      )}
      <ErrorNote error={set.error} />
      {examples.length < LIMITS.classExamples && (
        <div className="space-y-3 rounded-lg bg-sunken p-3">
          <Input
            type="search"
            label="Find a case with this label"
            maxLength={LIMITS.searchLength}
            value={search}
            onChange={({ target }) => setSearch(target.value)}
            onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
          />
          <Loaded query={rows} rows={2}>
            {({ items }) => {
              const offered = items.filter(({ id }) => !examples.includes(id));
              if (offered.length === 0)
                return <p className="text-muted">No further case with this label was found.</p>;
              return (
                <ul aria-label="Cases to choose from" className="space-y-2">
                  {offered.slice(0, CANDIDATES_SHOWN).map(({ id, name, values }) => (
                    <CaseSummary key={id} {...{ concept, id, name }} values={listValues(values)}>
                      {toggle(true, 'Add', { id, name })}
                    </CaseSummary>
                  ))}
                </ul>
              );
            }}
          </Loaded>
        </div>
      )}
    </div>
  );
}
