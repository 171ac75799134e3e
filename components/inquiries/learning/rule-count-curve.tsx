'use client';
import clsx from 'clsx';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Curve } from '@/components/ui/curve';
import { count, number, percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import { formatCost, hasCosts } from '@/server/learn/evaluate/quality-wording';
import type { LearnedResult } from './types';

/** Quality against the number of rules. Picking a point learns again, and takes that point's rules. */
export function RuleCountCurve({
  inquiry,
  result,
}: {
  inquiry: ShownInquiry;
  result: LearnedResult;
}) {
  const { can } = useWorkspace();
  const again = useCommand(useTRPC().learning.again.mutationOptions());
  const { ruleCountCurve: curve, quality, referBelow } = result;
  // With one rule there is nothing to choose: the only other point is the baseline.
  if (curve.filter(({ ruleCount }) => ruleCount > 0).length < 2) return null;
  const byCost = quality !== null && hasCosts(quality.training);
  const up = byCost
    ? { title: 'Cost per case', format: formatCost }
    : { title: 'Accuracy', format: percent };
  const mayPick = inquiry.open && can('contribute');
  return (
    <Section
      title="Would fewer rules do?"
      lead={[
        curve[0]!.heldOut
          ? 'The method’s own estimate for unseen cases, which can differ a little from the full check.'
          : 'Measured on the cases that the rules were learned from.',
        result.classes && 'The rule for all other cases is not counted.',
        referBelow !== null && 'Here every case counts as decided.',
      ]
        .filter(Boolean)
        .join(' ')}
    >
      <Card>
        <Curve
          label={`${up.title} against the number of rules. The table below has the figures.`}
          across={{ title: 'Rules', format: number, domain: [0, 'dataMax'], isWhole: true }}
          up={up}
          points={curve.map(({ ruleCount, cost, accuracy, shown }) => ({
            x: ruleCount,
            y: byCost ? cost : accuracy,
            isMarked: shown,
          }))}
        />
      </Card>
      <Table label="Quality by the number of rules">
        <thead>
          <tr>
            <th scope="col">Rules</th>
            <th scope="col">Accuracy</th>
            <th scope="col">Balanced accuracy</th>
            {byCost && <th scope="col">Cost per case</th>}
            <td />
          </tr>
        </thead>
        <tbody>
          {curve.map(({ ruleCount, accuracy, balancedAccuracy, cost, chosen, shown }) => (
            <tr key={ruleCount} className={clsx(shown && 'bg-accent-soft/40')}>
              <th scope="row">
                {ruleCount === 0 ? 'None' : ruleCount} {chosen && <Badge>Suggested</Badge>}
              </th>
              <td>{percent(accuracy)}</td>
              <td>{percent(balancedAccuracy)}</td>
              {byCost && <td>{formatCost(cost)}</td>}
              <td className="text-right">
                {shown && <Badge tone="accent">Shown above</Badge>}
                {!shown && mayPick && ruleCount > 0 && (
                  <Button
                    size="small"
                    busy={again.isPending}
                    onClick={() =>
                      again.mutate({
                        inquiry: inquiry.id,
                        ruleCount: chosen ? undefined : ruleCount,
                      })
                    }
                  >
                    Use {count(ruleCount, 'rule')}
                  </Button>
                )}
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Section>
  );
}
