import { useQuery } from '@tanstack/react-query';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { ClauseForm } from './clause-form';

export function AddRule({
  concept,
  onAdd,
  onCancel,
}: {
  concept: string;
  onAdd: (rules: string[]) => void;
  onCancel: () => void;
}) {
  const { scope } = useWorkspace();
  const blanks = useQuery(useTRPC().drafts.blanks.queryOptions({ ...scope, concept })).data ?? [];
  return (
    <Card className="space-y-4">
      <div className="space-y-2">
        <p className="text-muted">
          Without Prolog: begin with a rule that fits every case, then narrow it. Pick its
          conditions, or mark the cases that it gets wrong.
        </p>
        <div className="flex flex-wrap gap-2">
          {blanks.map(({ outcome, rule }) => (
            <Button key={outcome} onClick={() => onAdd([rule])}>
              Begin a rule for “{outcomeName(outcome)}”
            </Button>
          ))}
        </div>
      </div>
      <ClauseForm concept={concept} onRead={onAdd} onCancel={onCancel} />
    </Card>
  );
}
