import { CircleCheck, CircleX, TriangleAlert } from 'lucide-react';
import { Row, Rows, Section } from '@/components/ui/card';
import type { ShownAssessment } from './types';

const LOOKS = {
  passed: [CircleCheck, 'text-good', 'Passed'],
  warning: [TriangleAlert, 'text-warn', 'Warning'],
  failed: [CircleX, 'text-bad', 'Failed'],
} as const;

export function Checks({ checks }: Pick<ShownAssessment, 'checks'>) {
  return (
    <Section title="Checks">
      <Rows>
        {checks.map(({ kind, status, summary, details }) => {
          const [Icon, colour, label] = LOOKS[status];
          return (
            <Row key={kind} className="flex gap-2.5 py-2.5">
              <Icon role="img" aria-label={label} className={`mt-0.5 size-4 shrink-0 ${colour}`} />
              <div className="min-w-0">
                <p>{summary}</p>
                {details.map((detail, at) => (
                  <p key={at} className="mt-0.5 text-xs whitespace-pre-wrap text-muted">
                    {detail}
                  </p>
                ))}
              </div>
            </Row>
          );
        })}
      </Rows>
    </Section>
  );
}
