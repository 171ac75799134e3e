import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Empty } from '@/components/ui/empty';
import { Form } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, explain } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { ConditionFields, firstPick, toInput } from './condition-fields';
import { Narrowing } from './narrowing';
import type { ShownProperty } from './test-fields';
import type { EditedRule } from './types';

interface AddConditionProps {
  focus: EditedRule;
  onAdd: (rule: string) => void;
}

/** For a rule with cells, this offers only what no column of the table can hold. */
export function AddCondition({
  focus,
  hasCells,
  onAdd,
}: AddConditionProps & { hasCells: boolean }) {
  const { scope } = useWorkspace();
  const [open, setOpen] = useState(false);
  const query = useQuery(
    useTRPC().drafts.properties.queryOptions(
      { ...scope, ...focus },
      {
        enabled: open || hasCells,
        meta: { live: false },
        select: (all) => all.filter(({ isOfTable }) => !hasCells || !isOfTable),
      },
    ),
  );
  const close = () => setOpen(false);
  if (hasCells && !query.data?.length) return null;
  return (
    <>
      <Button size="small" icon={Plus} onClick={() => setOpen(true)}>
        Add a condition
      </Button>
      {open && (
        <Dialog wide title="Add a condition" onClose={close}>
          <Loaded query={query}>
            {(properties) =>
              properties.length === 0 ? (
                <Empty title="Nothing is known about these cases">
                  Import a table on the Data page.
                </Empty>
              ) : (
                <ConditionForm
                  focus={focus}
                  properties={properties}
                  onCancel={close}
                  onAdd={(rule) => {
                    close();
                    onAdd(rule);
                  }}
                />
              )
            }
          </Loaded>
        </Dialog>
      )}
    </>
  );
}

function ConditionForm({
  focus,
  properties,
  onAdd,
  onCancel,
}: AddConditionProps & { properties: readonly ShownProperty[]; onCancel: () => void }) {
  const trpc = useTRPC();
  const client = useQueryClient();
  const { scope } = useWorkspace();
  const [picked, setPicked] = useState(() => firstPick(properties[0]!));
  const settled = useDebounced(picked, 250);
  const trying = (what: typeof picked) =>
    trpc.drafts.withCondition.queryOptions(
      { ...scope, ...focus, ...toInput(what).input },
      { meta: { live: false } },
    );
  const preview = useQuery({ ...trying(settled), enabled: toInput(settled).isComplete });
  const add = useMutation({
    mutationFn: () => client.fetchQuery(trying(picked)),
    onSuccess: ({ rule }) => onAdd(rule),
  });
  return (
    <Form onSubmit={() => add.mutate()}>
      <ConditionFields
        properties={properties}
        picked={picked}
        onChange={(next) => {
          add.reset();
          setPicked(next);
        }}
      />
      {add.error ? (
        <ErrorNote error={add.error} />
      ) : (
        <div
          role="status"
          aria-label="The rule with it"
          aria-busy={settled !== picked || preview.isFetching}
          className="min-h-16 rounded-lg bg-sunken px-3.5 py-3"
        >
          {preview.data ? (
            <Narrowing {...preview.data} />
          ) : (
            <p className="text-muted">
              {preview.error
                ? explain(preview.error)
                : 'The rule’s figures with it will show here.'}
            </p>
          )}
        </div>
      )}
      <Actions>
        <Button tone="ghost" onClick={onCancel}>
          Cancel
        </Button>
        <Button type="submit" tone="primary" busy={add.isPending}>
          Add this condition
        </Button>
      </Actions>
    </Form>
  );
}
