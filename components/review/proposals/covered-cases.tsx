import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { HiddenCases } from '@/components/review/releases/hidden-cases';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import type { Outputs } from '@/server/api/root';
import { CaseLink } from './case-link';
import { Differences } from './differences';
import type { EditedRule } from './types';

type Examined = Outputs['drafts']['examine'];
export type Covered = Examined['wrong'][number];

const LIST = 'divide-y rounded-md border px-3';
const ROW = 'flex flex-wrap items-center justify-between gap-2 py-1.5';

export function CoveredCases({
  focus,
  examined,
  onChange,
}: {
  focus: EditedRule;
  examined: Examined;
  onChange: (rule: string) => void;
}) {
  const trpc = useTRPC();
  const { scope } = useWorkspace();
  const { wrong, right, unlabelled, hidden, concludes } = examined;
  const [excluding, setExcluding] = useState<Covered>();
  const mark = useCommand(trpc.drafts.markCase.mutationOptions());
  const classes = useQuery(trpc.rules.concepts.queryOptions(scope)).data?.find(
    ({ id }) => id === focus.concept,
  )?.classes;
  const others = [...right, ...unlabelled];

  function markWrong(one: Covered, answer: string) {
    mark.mutate(
      { concept: focus.concept, case: one.case, answer },
      { onSuccess: () => setExcluding(one) },
    );
  }
  return (
    <>
      {wrong.length > 0 && (
        <div className="space-y-1.5">
          <h3 className="font-medium">Cases that it gets wrong</h3>
          <ul aria-label="Cases that it gets wrong" className={LIST}>
            {wrong.map((one) => (
              <li key={one.case} className={ROW}>
                <span>
                  <CaseLink concept={focus.concept} {...one} />{' '}
                  <span className="text-xs text-muted">
                    Labelled {outcomeName(one.label ?? '')}
                  </span>
                </span>
                <Button size="small" onClick={() => setExcluding(one)}>
                  Exclude it
                </Button>
              </li>
            ))}
          </ul>
        </div>
      )}
      {others.length > 0 && (
        <Disclosure summary="Other cases that it covers" open={wrong.length === 0}>
          <p className="text-xs text-muted">
            Marking one as wrong is recorded as your answer to that case.
          </p>
          <ul aria-label="Other cases that it covers" className={LIST}>
            {others.map((one) => (
              <li key={one.case} className={ROW}>
                <span>
                  <CaseLink concept={focus.concept} {...one} />{' '}
                  {one.label === null && <span className="text-xs text-muted">No label</span>}
                </span>
                {classes ? (
                  <select
                    aria-label="Mark as wrong: it should be"
                    value=""
                    className="min-h-7 rounded-md border border-line-strong bg-surface px-1 text-xs"
                    onChange={(event) => markWrong(one, event.target.value)}
                  >
                    <option value="">Wrong: it should be…</option>
                    {classes
                      .filter((name) => name !== concludes)
                      .map((name) => (
                        <option key={name} value={name}>
                          {outcomeName(name)}
                        </option>
                      ))}
                  </select>
                ) : (
                  <Button
                    size="small"
                    onClick={() => markWrong(one, concludes === 'no' ? 'yes' : 'no')}
                  >
                    Mark as wrong
                  </Button>
                )}
              </li>
            ))}
          </ul>
        </Disclosure>
      )}
      <HiddenCases hidden={hidden} concept={focus.concept} />
      {excluding && (
        <Differences
          focus={focus}
          exclude={excluding}
          candidates={others.filter((one) => one.case !== excluding.case)}
          onPick={onChange}
          onClose={() => setExcluding(undefined)}
        />
      )}
    </>
  );
}
