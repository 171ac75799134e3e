import { count } from '@/components/ui/format';
import { explain, type Failure, Notice } from '@/components/ui/notice';

/** Says that the figures on show are those of a sample. */
export function Untried({ cases, failure }: { cases: number; failure: Failure | null }) {
  if (cases === 0) return null;
  return (
    <Notice tone={failure ? 'bad' : 'accent'} title="First figures, from a sample">
      {failure
        ? `The other ${count(cases, 'case')} could not be tried. ${explain(failure)}`
        : `Trying the other ${count(cases, 'case')}…`}
    </Notice>
  );
}
