import { Fragment } from 'react';
import { SentenceText } from '@/components/ui/sentence';
import type { Sentence } from '@/server/model/wording/sentence';
import type { CoverageFigures } from '@/server/workspace/review/impact/coverage';
import { RuleFigures } from './figures';

interface NarrowingProps {
  conditions: readonly Sentence[];
  figures: CoverageFigures;
  /** Cases that the figures leave out. */
  untried?: number;
}

/** Conditions that could be added to a rule, and its figures with them. */
export function Narrowing({ conditions, figures, untried = 0 }: NarrowingProps) {
  return (
    <div className="min-w-0">
      <p>
        {conditions.map((condition, at) => (
          <Fragment key={at}>
            {at > 0 && <span className="text-muted"> and </span>}
            <SentenceText sentence={condition} />
          </Fragment>
        ))}
      </p>
      <RuleFigures figures={figures} />
      {untried > 0 && <span className="text-xs text-muted"> in a sample</span>}
    </div>
  );
}
