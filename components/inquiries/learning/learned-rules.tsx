'use client';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import { CountLink } from '@/components/cases/counts';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { count, number, percent } from '@/components/ui/format';
import { RuleView } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { KeepColumn } from './keep-column';
import type { LearnedResult } from './types';

const RULES_AT_ONCE = 30;

export function LearnedRules({ result: { rules, classes } }: { result: LearnedResult }) {
  const [shown, setShown] = useState(RULES_AT_ONCE);
  // Where everything came from the cases, saying so on each line tells nothing.
  const hasTheory = rules.some(({ origins }) => origins.some(Boolean));
  return (
    <>
      <Rows>
        {rules
          .slice(0, shown)
          .map(
            (
              { rule, origins, covered, wrong, alone, refers, heldOutPrecision, formulas },
              index,
            ) => (
              <Row key={index} className="space-y-2">
                <RuleView
                  rule={rule}
                  aside={(at) => (
                    <>
                      {hasTheory && <Origin source={origins[at] ?? null} />}
                      {formulas[at]?.map((one) => (
                        <KeepColumn key={one.formula} formula={one} />
                      ))}
                    </>
                  )}
                />
                <div className="flex flex-wrap items-center gap-x-3 gap-y-1 text-xs text-muted">
                  <span>
                    Rule {index + 1}
                    {(classes ?? refers) && rule.conditions.length === 0 && ', for all other cases'}
                  </span>
                  <CountLink
                    where={[makeFilter(COLUMN.covered, 'includes', index + 1)]}
                    className="inline-flex min-h-6 items-center font-medium text-accent"
                  >
                    Covers {count(covered, 'case')}
                  </CountLink>
                  {wrong > 0 ? (
                    <CountLink
                      where={[makeFilter(COLUMN.wrong, 'includes', index + 1)]}
                      className="inline-flex min-h-6 items-center font-medium text-bad"
                    >
                      {number(wrong)} wrong
                    </CountLink>
                  ) : (
                    !refers && <span>None wrong</span>
                  )}
                  {heldOutPrecision !== null && (
                    <span>
                      {refers ? 'If it decided, expect' : 'Expect'} {percent(heldOutPrecision)}{' '}
                      right on unseen cases
                    </span>
                  )}
                  {!classes && !refers && rules.length > 1 && (
                    <span>{number(alone)} by this rule alone</span>
                  )}
                </div>
              </Row>
            ),
          )}
      </Rows>
      {rules.length > shown && (
        <Button onClick={() => setShown(shown + RULES_AT_ONCE)}>Show more</Button>
      )}
    </>
  );
}

function Origin({ source }: { source: RuleSentence | null }) {
  if (!source) return <Badge tone="accent">from the cases</Badge>;
  return (
    <Popover.Root>
      <Popover.Trigger className="min-h-6 rounded text-xs text-muted underline decoration-dotted underline-offset-2 hover:text-ink">
        from a basic rule
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="The basic rule"
          sideOffset={4}
          collisionPadding={12}
          className="z-30 w-md max-w-[calc(100vw-1.5rem)] rounded-lg border bg-surface p-4 shadow-float"
        >
          <RuleView rule={source} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
