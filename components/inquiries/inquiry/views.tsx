import { HypothesesView } from '@/components/inquiries/hypotheses/hypotheses-view';
import { InductionView } from '@/components/inquiries/induction/induction-view';
import { LearningView } from '@/components/inquiries/learning/learning-view';
import type { Inquiry } from '@/server/workspace/inquiries/inquiry/inquiries';

/** Shows an inquiry by the view of its method. */
export function MethodView({ inquiry }: { inquiry: Inquiry }) {
  switch (inquiry.method) {
    // One case for each method that has a view of its own. The default serves all the others.
    case 'combined-induction':
      return <InductionView inquiry={inquiry} />;
    case 'version-space':
    case 'relational-version-space':
    case 'structure':
    case 'ebl':
      return <HypothesesView inquiry={inquiry} />;
    default:
      return <LearningView inquiry={inquiry} />;
  }
}
