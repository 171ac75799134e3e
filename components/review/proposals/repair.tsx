import { keepPreviousData } from '@tanstack/react-query';
import { Braces } from 'lucide-react';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import type { Sentence } from '@/server/model/wording/sentence';
import { AddCondition } from './add-condition';
import { ClauseForm } from './clause-form';
import { ConditionRow } from './condition-row';
import { CoveredCases } from './covered-cases';
import { RuleFigures } from './figures';
import type { EditedRule } from './types';
import { Untried } from './untried';
import { useFigures } from './use-figures';

interface RepairProps {
  focus: EditedRule;
  /** Puts these rules in its place. */
  onChange: (...rules: string[]) => void;
  conclusion: Sentence;
  /** Whether the rule has cells in the table, which is then where its tests are changed. */
  hasCells: boolean;
}

export function Repair({ focus, onChange, conclusion, hasCells }: RepairProps) {
  const { scope } = useWorkspace();
  const [writing, setWriting] = useState(false);
  const trpc = useTRPC();
  const { query, rest } = useFigures(
    (sample, request) =>
      trpc.drafts.examine.queryOptions(
        { ...scope, ...focus, sample },
        { placeholderData: keepPreviousData, trpc: request },
      ),
    ({ untried }) => untried,
  );
  return (
    <div className="space-y-4">
      <Loaded query={query}>
        {(examined) => (
          <>
            <div inert={query.isPlaceholderData} className="space-y-2 inert:opacity-60">
              <p className="flex flex-wrap items-baseline justify-between gap-2 text-base font-medium">
                <SentenceText sentence={conclusion} />
                <RuleFigures figures={examined.figures} />
              </p>
              <ul aria-label="Conditions" className="divide-y border-l-2 pl-3 empty:hidden">
                {examined.conditions.map((condition, at) => (
                  <ConditionRow
                    key={`${focus.rule} ${at}`}
                    place={{ rule: focus.rule, condition: at }}
                    sentence={examined.rule.conditions[at] ?? []}
                    examined={condition}
                    hasCell={hasCells}
                    onChange={onChange}
                  />
                ))}
              </ul>
            </div>
            <AddCondition focus={focus} hasCells={hasCells} onAdd={onChange} />
            <div inert={query.isPlaceholderData} className="space-y-4 inert:opacity-60">
              <Untried cases={examined.untried} rest={rest} />
              <CoveredCases
                key={focus.rule}
                focus={focus}
                examined={examined}
                onChange={onChange}
              />
            </div>
          </>
        )}
      </Loaded>
      {writing ? (
        <ClauseForm
          concept={focus.concept}
          initial={focus.rule}
          onCancel={() => setWriting(false)}
          onRead={(rules) => {
            setWriting(false);
            onChange(...rules);
          }}
        />
      ) : (
        <div className="flex flex-wrap gap-1 border-t pt-3">
          <Button tone="ghost" size="small" icon={Braces} onClick={() => setWriting(true)}>
            Edit as Prolog
          </Button>
        </div>
      )}
    </div>
  );
}
