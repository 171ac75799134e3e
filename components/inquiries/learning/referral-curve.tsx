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
import { percent } from '@/components/ui/format';
import { Table } from '@/components/ui/table';
import type { LearnedResult } from './types';

/** The share of cases that rules decide against their accuracy, as they are asked to be surer. */
export function ReferralCurve({
  inquiry,
  result,
}: {
  inquiry: ShownInquiry;
  result: LearnedResult;
}) {
  const { can } = useWorkspace();
  const { learning } = useTRPC();
  const again = useCommand(learning.again.mutationOptions());
  const save = useCommand(learning.setWishes.mutationOptions(), {
    onSuccess: () => again.mutate({ inquiry: inquiry.id }),
  });
  const { referralCurve: curve, referBelow } = result;
  if (curve.length < 2) return null;
  const present = curve.find((point) => point.referBelow >= (referBelow ?? 0));
  const mayPick = inquiry.open && can('curate');
  return (
    <Section
      title="When to ask a person"
      lead={`The surer that rules must be, the fewer cases they decide, and the more of those they are expected to get right.${mayPick ? ' Your choice is saved for the concept, and the rules are learned again.' : ''}`}
    >
      <Card>
        <Curve
          label="Accuracy against the share of cases that rules decide. The table below has the figures."
          across={{ title: 'Cases that rules decide', format: percent, domain: [0, 1] }}
          up={{ title: 'Accuracy', format: percent, domain: [0, 1] }}
          points={curve.map((point) => ({
            x: point.decided,
            y: point.accuracy,
            isMarked: point === present,
          }))}
        />
      </Card>
      <Table label="Accuracy by the share decided">
        <thead>
          <tr>
            <th scope="col">Rules must be right</th>
            <th scope="col">They decide</th>
            <th scope="col">Accuracy</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {curve.map((point, at) => {
            // The least sure rule passes the first level, so that level is the same as having none.
            const level = at === 0 ? null : point.referBelow;
            return (
              <tr key={point.referBelow} className={clsx(point === present && 'bg-accent-soft/40')}>
                <th scope="row">
                  {level === null ? 'No minimum' : `${percent(level)} of the time`}
                </th>
                <td>{percent(point.decided)}</td>
                <td>{percent(point.accuracy)}</td>
                <td className="text-right">
                  {point === present && <Badge tone="accent">Shown above</Badge>}
                  {point !== present && mayPick && (
                    <Button
                      size="small"
                      busy={save.isPending || again.isPending}
                      onClick={() => save.mutate({ concept: inquiry.concept, referBelow: level })}
                    >
                      {level === null ? 'Never ask' : `Ask below ${percent(level)}`}
                    </Button>
                  )}
                </td>
              </tr>
            );
          })}
        </tbody>
      </Table>
    </Section>
  );
}
