import type { ReactNode } from 'react';
import { Card, Section } from '@/components/ui/card';
import { RuleView } from '@/components/ui/sentence';
import type { InductionOverview } from './overview';
import { ruleCount } from './rule-count';

function Boundary({ title, note, children }: { title: string; note: string; children: ReactNode }) {
  return (
    <Card role="group" aria-label={title} className="space-y-3">
      <h3 className="text-xs text-muted">
        <span className="font-semibold text-ink">{title}</span> · {note}
      </h3>
      {children}
    </Card>
  );
}

function progressOf({ stage, rules }: InductionOverview): string {
  if (stage === 'conflict')
    return 'No rule fits all the answers. These leave out the rejections that conflict.';
  const atFirst = ruleCount({ count: rules.atFirst, exact: true });
  if (stage === 'converged')
    return `They have met. Analysis left ${atFirst}, and one fits the answers.`;
  if (rules.count === rules.atFirst)
    return `Analysis left ${atFirst} between them. Each answer moves one towards the other.`;
  return `Analysis left ${atFirst} between them, and the answers leave ${ruleCount(rules)}.`;
}

export function Boundaries({ overview }: { overview: InductionOverview }) {
  const { specific, general, moreGeneral } = overview;
  return (
    <Section title="The two boundaries" lead={progressOf(overview)}>
      <div className="grid gap-3 md:grid-cols-2">
        <Boundary title="Specific boundary" note="the narrowest rule that covers every yes">
          <RuleView rule={specific} />
        </Boundary>
        <Boundary
          title="General boundary"
          note={`the widest ${general.length > 1 ? 'rules that leave' : 'rule that leaves'} out every no`}
        >
          {general.map((rule, index) => (
            <div key={rule.clause} className={index > 0 ? 'border-t pt-3' : undefined}>
              <RuleView rule={rule} />
            </div>
          ))}
          {moreGeneral && (
            <p className="text-muted">There are more. Further answers will thin them out.</p>
          )}
        </Boundary>
      </div>
    </Section>
  );
}
