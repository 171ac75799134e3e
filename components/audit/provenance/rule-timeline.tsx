import { useState } from 'react';
import { EventList } from '@/components/audit/history/event-list';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import type { Outputs } from '@/server/api/root';

/** More answers than this would bury the steps of learning and review, so they start folded. */
const FEW = 12;

export function RuleTimeline({ trace }: { trace: Outputs['provenance']['trace'] }) {
  const [unfolded, setUnfolded] = useState(false);
  const { timeline, leftOut } = trace;
  const steps = timeline.filter(({ type }) => type !== 'Classified' && type !== 'Adjudicated');
  const answers = timeline.length - steps.length;
  const folded = answers > FEW && !unfolded;
  return (
    <Section
      title="Timeline"
      lead={
        !folded &&
        leftOut > 0 &&
        `${count(leftOut, 'earlier answer is', 'earlier answers are')} left out here. The PROV-JSON file has them all.`
      }
      actions={
        answers > FEW && (
          <Button size="small" onClick={() => setUnfolded(!unfolded)}>
            {folded ? 'Show the answers' : 'Hide the answers'}
          </Button>
        )
      }
    >
      <EventList label="Timeline" events={folded ? steps : timeline} />
    </Section>
  );
}
