import type { Clause, Term } from '@/server/logic/term';
import { argsIf, listVariables } from '@/server/logic/terms';
import { listCalls, readComparison, readNegation } from './goals';

/** The variables that must have a value before the goal is called. */
function listInputs(goal: Term): string[] {
  const evaluated = argsIf(goal, 'is', 2)?.[1];
  if (evaluated) return listVariables(evaluated);
  const onlyCompares = listCalls([goal]).every((call) => readComparison(call));
  return onlyCompares && !argsIf(goal, '=', 2) ? listVariables(goal) : [];
}

/** Drops goals by position. A later comparison or denial goes too, if they alone gave it its subject. */
export function dropGoals({ head, body }: Clause, dropped: readonly number[]): Clause {
  const bound = new Set(listVariables(head));
  // A variable that only a denial mentions stands for anything at all, and never was bound.
  const boundBefore = new Set<string>();
  const kept = body.filter((goal, index) => {
    const isDenial = readNegation(goal) !== undefined;
    const isLost = (name: string) => boundBefore.has(name) && !bound.has(name);
    const stays =
      !dropped.includes(index) && !(isDenial ? listVariables(goal) : listInputs(goal)).some(isLost);
    for (const name of isDenial ? [] : listVariables(goal)) {
      boundBefore.add(name);
      if (stays) bound.add(name);
    }
    return stays;
  });
  return { head, body: kept };
}
