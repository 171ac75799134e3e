import { Badge } from '@/components/ui/badge';
import { isUndecided, REFER } from '@/server/runtime/outcome';

/** A class is stored as a Prolog constant, which may be in quotes. */
export function outcomeName(outcome: string): string {
  if (outcome === REFER) return 'ask a person';
  if (isUndecided(outcome)) return outcome.slice(1, -1);
  return outcome.startsWith("'") ? outcome.slice(1, -1).replace(/\\(.)|'(')/g, '$1$2') : outcome;
}

export function OutcomeBadge({ outcome }: { outcome: string }) {
  const tone = isUndecided(outcome) ? 'warn' : outcome === 'no' ? 'neutral' : 'accent';
  return <Badge tone={tone}>{outcomeName(outcome)}</Badge>;
}
