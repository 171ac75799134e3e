import { useQuery } from '@tanstack/react-query';
import { ArrowUpDown } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Rows, Section } from '@/components/ui/card';
import { Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { DescribeDialog } from '../guidelines/describe-dialog';
import { matchesName, type ShownGuidelines } from '../guidelines/use-guidelines';
import type { ShownConcept } from '../labels/answers';
import { MergeDialog, RenameDialog, RetireDialog, SplitDialog } from './change-dialogs';
import { type ClassAction, ClassRow } from './class-row';
import { ReorderDialog } from './reorder-dialog';

/** From this many classes on, the list can be searched. */
const MANY = 12;

const DIALOGS = {
  rename: RenameDialog,
  merge: MergeDialog,
  split: SplitDialog,
  retire: RetireDialog,
  describe: DescribeDialog,
};

function describeList({ hasClasses, group, answers, retired }: ShownConcept) {
  if (group) return { title: 'Tick boxes', lead: 'A case can have any number of these.' };
  if (!hasClasses) return { title: 'Answers', lead: 'Say what yes and no mean.' };
  const besides = retired.length > 0 ? `, and ${retired.length} retired` : '';
  return { title: 'Classes', lead: `${count(answers.length, 'class', 'classes')}${besides}.` };
}

export function ClassList(props: { concept: ShownConcept; guidelines: ShownGuidelines }) {
  const { concept, guidelines } = props;
  const { scope, can } = useWorkspace();
  const [search, setSearch] = useState('');
  const [isReordering, setReordering] = useState(false);
  // The dialog keeps the class that it was opened on, so what was typed outlives a colleague's change.
  const [opened, setOpened] = useState<{
    action: ClassAction;
    item: ShownGuidelines['classes'][number];
  }>();
  const isToday = guidelines.version === guidelines.latest;
  const mayEdit = isToday && can('curate');
  const isCounted = isToday && can('audit') && !concept.group;
  const labels = useQuery(
    useTRPC().classes.counts.queryOptions(
      { ...scope, concept: concept.id },
      { enabled: isCounted },
    ),
  ).data;
  const countCases = (value: string) =>
    isCounted && labels ? (labels.find(({ label }) => label === value)?.count ?? 0) : undefined;
  const shown = guidelines.classes
    .filter(({ name }) => matchesName(name, search))
    .sort((a, b) => Number(a.isRetired) - Number(b.isRetired));
  const OpenDialog = opened && DIALOGS[opened.action];
  const { title, lead } = describeList(concept);
  const reorder = mayEdit && concept.hasClasses && (
    <Button size="small" icon={ArrowUpDown} onClick={() => setReordering(true)}>
      Reorder
    </Button>
  );
  return (
    <Section title={title} lead={isToday && lead} actions={reorder}>
      {(guidelines.classes.length >= MANY || search !== '') && (
        <Input
          type="search"
          label="Find a class"
          hideLabel
          placeholder="Find a class"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      {shown.length === 0 && <p className="text-muted">No class has “{search}” in its name.</p>}
      <Rows className="empty:hidden">
        {shown.map((item) => (
          <ClassRow
            key={item.value}
            {...{ concept, item, mayEdit }}
            version={isToday ? undefined : guidelines.version}
            cases={countCases(item.value)}
            onAction={(action) => setOpened({ action, item })}
          />
        ))}
      </Rows>
      {mayEdit && concept.hasClasses && <AddClass concept={concept} />}
      {OpenDialog && (
        <OpenDialog concept={concept} item={opened.item} onClose={() => setOpened(undefined)} />
      )}
      {isReordering && (
        <ReorderDialog {...{ concept, countCases }} onClose={() => setReordering(false)} />
      )}
    </Section>
  );
}

function AddClass({ concept }: { concept: ShownConcept }) {
  const [name, setName] = useState('');
  const add = useCommand(useTRPC().concepts.addClass.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ position }) => position !== null && setName(''),
  });
  const repeated = add.data?.position === null && {
    message: `“${add.variables?.name}” is a class already.`,
  };
  return (
    <>
      <Form className="flex gap-2" onSubmit={() => add.mutate({ concept: concept.id, name })}>
        <Input
          label="New class"
          hideLabel
          required
          placeholder="New class"
          className="flex-1"
          maxLength={LIMITS.nameLength}
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <Button type="submit" busy={add.isPending}>
          Add the class
        </Button>
      </Form>
      <ErrorNote error={repeated || add.error} />
    </>
  );
}
