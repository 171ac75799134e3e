import { GAVE_UP, type Outcome } from '@/server/runtime/outcome';
import type { Judge } from '@/server/workspace/decisions/deciding/judge';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import { toCase } from '@/server/workspace/review/impact/changes';

/** Rules that loop on a few cases mostly loop on the rest, and would keep a thread for hours. */
const MOST_GIVEN_UP = 10;

interface DecidedInstance {
  readonly instance: Instance;
  /** One for each judge. */
  readonly outcomes: readonly Outcome[];
}

/** Decides cases by each of some rule bases. If the rules keep giving up, the later cases are left out. */
export function decideInstances(
  judges: readonly Judge[],
  instances: readonly Instance[],
): DecidedInstance[] {
  const decided: DecidedInstance[] = [];
  let givenUp = 0;
  for (const instance of instances) {
    const outcomes = judges.map((judge) => judge.outcomeOf(instance.concept, toCase(instance)));
    decided.push({ instance, outcomes });
    if (outcomes.includes(GAVE_UP) && ++givenUp === MOST_GIVEN_UP) break;
  }
  return decided;
}

export const differs = ({ outcomes: [one, other] }: DecidedInstance): boolean => one !== other;
