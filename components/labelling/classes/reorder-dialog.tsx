import { ArrowDown, ArrowUp, ArrowUpToLine, type LucideIcon } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { ErrorNote } from '@/components/ui/notice';
import type { ShownConcept } from '../labels/answers';

interface ReorderProps {
  concept: ShownConcept;
  countCases: (value: string) => number | undefined;
  onClose: () => void;
}

const ALPHABETICAL = new Intl.Collator('en', { numeric: true });

export function ReorderDialog({ concept, countCases, onClose }: ReorderProps) {
  const [chosen, setChosen] = useState<readonly string[]>([]);
  const save = useCommand(useTRPC().classes.reorder.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });
  // A class that a colleague adds meanwhile comes last, and one that they remove drops out.
  const rank = (value: string) => (chosen.includes(value) ? chosen.indexOf(value) : chosen.length);
  const order = concept.answers.toSorted((a, b) => rank(a.value) - rank(b.value));
  const arrange = (classes: typeof order) => setChosen(classes.map(({ value }) => value));
  const mover = (at: number, to: number, icon: LucideIcon, words: string) => (
    <Button
      tone="ghost"
      size="small"
      icon={icon}
      aria-label={`Move ${order[at]!.name} ${words}`}
      onClick={() => to >= 0 && arrange(order.toSpliced(at, 1).toSpliced(to, 0, order[at]!))}
    />
  );
  return (
    <Dialog
      title="Reorder the classes"
      lead="The order decides where each class stands on the card, and which key it has. No answer changes."
      onClose={onClose}
    >
      <div className="flex flex-wrap gap-2">
        <Button
          size="small"
          onClick={() => arrange(order.toSorted((a, b) => ALPHABETICAL.compare(a.name, b.name)))}
        >
          A to Z
        </Button>
        <Button
          size="small"
          onClick={() =>
            arrange(
              order.toSorted((a, b) => (countCases(b.value) ?? 0) - (countCases(a.value) ?? 0)),
            )
          }
        >
          Commonest first
        </Button>
      </div>
      <ol className="max-h-[50dvh] divide-y overflow-y-auto rounded-lg border">
        {order.map(({ value, name }, at) => (
          <li key={value} className="flex items-center gap-1 py-1 pr-1 pl-3">
            <span className="w-6 shrink-0 text-xs text-muted tabular-nums">{at + 1}</span>
            <span className="min-w-0 flex-1 wrap-anywhere">{name}</span>
            {mover(at, 0, ArrowUpToLine, 'to the top')}
            {mover(at, at - 1, ArrowUp, 'up')}
            {mover(at, at + 1, ArrowDown, 'down')}
          </li>
        ))}
      </ol>
      <ErrorNote error={save.error} />
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          tone="primary"
          busy={save.isPending}
          onClick={() =>
            save.mutate({ concept: concept.id, order: order.map(({ value }) => value) })
          }
        >
          Save the order
        </Button>
      </Actions>
    </Dialog>
  );
}
