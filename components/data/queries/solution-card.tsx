import clsx from 'clsx';
import { Check, Undo2, X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { StartInquiry } from '@/components/inquiries/induction/start-inquiry';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { useKeys } from '@/components/ui/use-keys';
import type { Outputs } from '@/server/api/root';
import { ProofTree } from './proof-tree';

type Solution = Outputs['queries']['solutions']['items'][number];
type Verdict = Outputs['queries']['get']['verdicts'][number];

/** A solution's conclusion and what it rests on, with its proof one click away. */
function Reasoning({ solution }: { solution: Omit<Solution, 'number'> }) {
  const { proof, reasons, moreReasons, size, bindings } = solution;
  return (
    <div className="space-y-2 leading-relaxed">
      <p className="text-base">
        <SentenceText sentence={proof.sentence} />
      </p>
      {reasons.length > 0 && (
        <ul className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-2.5 gap-y-1 border-l-2 pl-3">
          {reasons.map((reason, index) => (
            <li key={index} className="col-span-2 grid grid-cols-subgrid">
              <span className="text-right text-muted">{index === 0 ? 'because' : 'and'} </span>
              <SentenceText sentence={reason} />
            </li>
          ))}
          {moreReasons && <li className="col-start-2 text-muted">and more, in the proof</li>}
        </ul>
      )}
      {bindings.length > 0 && (
        <p className="flex flex-wrap gap-x-4 text-xs text-muted">
          {bindings.map(({ name, sentence }) => (
            <span key={name}>
              {name}: <SentenceText sentence={sentence} />
            </span>
          ))}
        </p>
      )}
      <Disclosure summary={`Proof in ${count(size, 'step')}`}>
        <ProofTree proof={proof} />
      </Disclosure>
    </div>
  );
}

interface SolutionCardProps {
  query: number;
  solution: Solution;
  verdicts: readonly Verdict[];
  /** Whether the Y and N keys are for this one. */
  current: boolean;
}

export function SolutionCard({ query, solution, verdicts, current }: SolutionCardProps) {
  const { me, can } = useWorkspace();
  const trpc = useTRPC();
  const judge = useCommand(trpc.queries.judge.mutationOptions());
  const withdraw = useCommand(trpc.queries.withdraw.mutationOptions());
  const mine = verdicts.find(({ by }) => by === me.id);
  const name = { query, solution: solution.number };
  const give = (accepted: boolean) => () => !judge.isPending && judge.mutate({ ...name, accepted });
  const giving = (accepted: boolean) => judge.isPending && judge.variables.accepted === accepted;
  useKeys(current ? { y: give(true), n: give(false) } : {});
  const card = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (current && solution.number > 1) card.current?.scrollIntoView({ block: 'nearest' });
  }, [current, solution.number]);

  return (
    <Card
      ref={card}
      role="article"
      aria-label={`Solution ${solution.number}`}
      className={clsx('space-y-3', current && 'border-accent', mine?.accepted && 'border-good')}
    >
      <div className="flex flex-wrap items-center gap-2 text-xs text-muted">
        <span className="mr-auto">Solution {solution.number}</span>
        {verdicts.map(({ id, by, accepted }) => (
          <Badge key={id} tone={accepted ? 'good' : 'bad'}>
            {accepted ? 'Accepted' : 'Rejected'} by {by === me.id ? 'you' : <Person id={by} />}
          </Badge>
        ))}
      </div>
      <Reasoning solution={solution} />
      {can('contribute') && (
        <div className="flex flex-wrap items-center gap-2 border-t pt-3">
          {!mine && (
            <>
              <Button
                tone="good"
                icon={Check}
                shortcut={current ? 'Y' : undefined}
                busy={giving(true)}
                onClick={give(true)}
              >
                Accept
              </Button>
              <Button
                tone="bad"
                icon={X}
                shortcut={current ? 'N' : undefined}
                busy={giving(false)}
                onClick={give(false)}
              >
                Reject
              </Button>
            </>
          )}
          {mine?.accepted && solution.teachable && (
            <StartInquiry verdict={name} autoFocus={!judge.isIdle} />
          )}
          {mine && (
            <Button
              tone="ghost"
              icon={Undo2}
              busy={withdraw.isPending}
              onClick={() => withdraw.mutate(name)}
            >
              Undo
            </Button>
          )}
          {mine?.accepted && !solution.teachable && (
            <span className="text-muted">
              A rule can be found only behind a short proof that starts from one basic rule.
            </span>
          )}
        </div>
      )}
    </Card>
  );
}
