/** Erasing cases by their ids reaches those that the case table does not list, such as decided ones. */
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Form, Select, Textarea } from '@/components/ui/field';
import { conceptName, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { type Chosen, EraseDialog } from './erase-dialog';

export function EraseByIds() {
  const [trpc, { scope }] = [useTRPC(), useWorkspace()];
  const concepts = useQuery(trpc.concepts.list.queryOptions(scope));
  const [picked, setPicked] = useState<string>();
  const [typed, setTyped] = useState('');
  const [chosen, setChosen] = useState<Chosen>();
  const ids = [...new Set(typed.split(/[\r\n\t]+/).map((id) => id.trim()))].filter(Boolean);
  const isTooMany = ids.length > LIMITS.casesAtOnce;
  return (
    <Section
      title="Erase cases"
      lead="You can also select cases in the case table, or open a case."
    >
      <Loaded query={concepts} rows={1}>
        {(all) => {
          const concept = picked ?? all[0]?.id;
          if (concept === undefined) return <p className="text-muted">There are no cases yet.</p>;
          return (
            <Card>
              <Form onSubmit={() => setChosen({ concept, ids })}>
                <Select
                  label="Cases of"
                  value={concept}
                  onChange={({ target }) => setPicked(target.value)}
                >
                  {all.map(({ id }) => (
                    <option key={id} value={id}>
                      {conceptName(id)}
                    </option>
                  ))}
                </Select>
                <Textarea
                  required
                  label="Ids"
                  hint="One to a line, as in the table’s id column. A case that was only ever decided counts too."
                  rows={4}
                  value={typed}
                  onChange={({ target }) => setTyped(target.value)}
                />
                {isTooMany && (
                  <Notice tone="warn">
                    At most {number(LIMITS.casesAtOnce)} cases can be erased at once.
                  </Notice>
                )}
                <Button type="submit" disabled={ids.length === 0 || isTooMany}>
                  See what would be erased
                </Button>
              </Form>
            </Card>
          );
        }}
      </Loaded>
      {chosen && <EraseDialog chosen={chosen} onClose={() => setChosen(undefined)} />}
    </Section>
  );
}
