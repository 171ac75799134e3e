import { Card } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { RuleLine } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';

/** The clauses of predicates that a learner made up for its rules. */
export function Helpers({ rules }: { rules: readonly RuleSentence[] }) {
  if (rules.length === 0) return null;
  return (
    <Disclosure summary={`${count(rules.length, 'helper rule')} that these rules use`}>
      <Card className="space-y-1">
        {rules.map((rule) => (
          <p key={rule.clause}>
            <RuleLine rule={rule} />
          </p>
        ))}
      </Card>
    </Disclosure>
  );
}
