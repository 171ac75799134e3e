import { useQuery } from '@tanstack/react-query';
import { Undo2 } from 'lucide-react';
import { useState } from 'react';
import { toast } from 'sonner';
import type { ShownConcept } from '@/components/labelling/labels/answers';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { count } from '@/components/ui/format';
import { Time } from '@/components/ui/time';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { CasesLink } from './links';

/** The member's own bulk answers, each of which can be undone as one. */
export function BulkAnswers({ concept: { id: concept } }: { concept: ShownConcept }) {
  const [{ cases }, { scope, can }] = [useTRPC(), useWorkspace()];
  const [open, setOpen] = useState(false);
  const { data = [] } = useQuery(cases.bulkAnswers.queryOptions({ ...scope, concept }));
  const undo = useCommand(cases.undoBulkAnswer.mutationOptions(), {
    onSuccess: ({ undone }) => toast(`Your bulk answer to ${count(undone, 'case')} is undone.`),
  });
  if (data.length === 0) return null;
  return (
    <>
      <Button icon={Undo2} onClick={() => setOpen(true)}>
        Bulk answers
      </Button>
      {open && (
        <Dialog
          title="Your bulk answers"
          lead="Undoing one brings back the answers that it replaced. A case that you have answered again since keeps that answer."
          onClose={() => setOpen(false)}
        >
          <Rows>
            {data.map(({ id, answer, cases: answered, time, isUndone }) => (
              <Row key={id} className="flex items-center justify-between gap-3 py-2">
                <span
                  className="min-w-0"
                  onClick={({ target }) => target instanceof HTMLAnchorElement && setOpen(false)}
                >
                  “{outcomeName(answer)}” to{' '}
                  <CasesLink
                    query={
                      isUndone
                        ? undefined
                        : { concept, where: [makeFilter(COLUMN.bulk, 'includes', id)] }
                    }
                  >
                    {count(answered, 'case')}
                  </CasesLink>
                  <span className="block text-xs text-muted">
                    <Time value={time} />
                  </span>
                </span>
                {isUndone && <Badge>Undone</Badge>}
                {!isUndone && can('contribute') && (
                  <Button
                    size="small"
                    busy={undo.isPending && undo.variables.bulk === id}
                    onClick={() => undo.mutate({ concept, bulk: id })}
                  >
                    Undo
                  </Button>
                )}
              </Row>
            ))}
          </Rows>
        </Dialog>
      )}
    </>
  );
}
