import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { explain, type Failure, Notice } from '@/components/ui/notice';

/** The query that tries the cases which a sample has left out. */
export interface Rest {
  readonly error: Failure | null;
  refetch(): unknown;
}

/** Says that the figures on show are those of a sample. */
export function Untried({ cases, rest }: { cases: number; rest: Rest }) {
  if (cases === 0) return null;
  const others = `other ${count(cases, 'case')}`;
  const title = 'First figures, from a sample';
  if (!rest.error) return <Notice title={title}>Trying the {others}…</Notice>;
  const retry = (
    <Button size="small" onClick={() => rest.refetch()}>
      Try again
    </Button>
  );
  return (
    <Notice tone="bad" title={title} action={retry}>
      The {others} could not be tried. {explain(rest.error)}
    </Notice>
  );
}
