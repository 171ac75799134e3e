import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Row, Rows } from '@/components/ui/card';
import type { Failure } from '@/components/ui/notice';
import type { Place, Problem } from '@/server/errors';

/** The located problems that a refusal carries. */
export function getProblems(error: Failure | null | undefined): readonly Problem[] {
  return (error?.data as { problems?: readonly Problem[] } | null | undefined)?.problems ?? [];
}

interface ProblemListProps {
  problems: readonly Problem[];
  /** How to show a place, such as a link to it. */
  place?: (place: Place) => ReactNode;
}

export function ProblemList({ problems, place = ({ line }) => `Line ${line}` }: ProblemListProps) {
  if (problems.length === 0) return null;
  return (
    <Rows aria-label="Problems" tabIndex={0} className="max-h-72 !overflow-y-auto">
      {problems.map((problem, index) => (
        <Row key={index} className="flex items-start gap-2.5 !py-2">
          {problem.severity === 'error' ? (
            <CircleAlert
              role="img"
              aria-label="Error"
              className="mt-0.5 size-4 shrink-0 text-bad"
            />
          ) : (
            <TriangleAlert
              role="img"
              aria-label="Warning"
              className="mt-0.5 size-4 shrink-0 text-warn"
            />
          )}
          <span className="min-w-0">
            {problem.place && (
              <span className="mr-2 text-muted tabular-nums">{place(problem.place)} </span>
            )}
            {problem.message}
          </span>
        </Row>
      ))}
    </Rows>
  );
}
