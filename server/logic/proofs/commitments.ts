/** What cuts add to the meaning of a clause, put as conditions that have no cut. */
import { builtinNamed } from '../builtins/catalogue';
import type { Definition, Knowledge } from '../knowledge';
import { hasCut, parseClause, type Goal, type If, type ParsedClause } from '../knowledge/body';
import { isFactBlock, type DefinitionPart } from '../knowledge/source';
import { callsBuiltIn } from '../knowledge/traits';
import { atom, compound, getPredicate, type Term } from '../term';
import { argsIf, conjunction, variantClauses } from '../terms';
import { recurse, type Recursion } from '../trampoline';
import type { Proof } from './proof';

export function listVisibleTerms(goals: readonly Goal[]): Term[] {
  return goals.filter((goal) => goal.kind !== 'call' || !goal.hidden).map((goal) => goal.term);
}

/** Lists the earlier clauses whose cuts could have prevented the clause that a step used. */
export function earlierCommitters({ parts, ordered }: Definition, step: Proof): ParsedClause[] {
  const { rule, source, place } = step;
  // A proof may have been stored and read back, and then has copies of its rules.
  const isUsed = (part: DefinitionPart) =>
    isFactBlock(part)
      ? !rule && part.source === source && (part.lines?.[0] ?? 0) <= (place?.line ?? 0)
      : rule !== undefined &&
        part.promoted === rule.promoted &&
        part.place?.line === place?.line &&
        variantClauses(part, rule);
  const own = rule ? parts.indexOf(rule) : -1;
  return parts
    .slice(0, Math.max(0, own < 0 ? parts.findLastIndex(isUsed) : own))
    .flatMap((part) => (isFactBlock(part) ? [] : [parseClause(part, ordered)]))
    .filter((clause) => hasCut(clause.goals));
}

/** Conditions that hold exactly when running the goals reaches a cut. */
export function conditionsToCut(goals: readonly Goal[]): Term[] {
  const conditions: Term[] = [];
  recurse(reachCut(goals, conditions));
  return conditions;
}

function* reachCut(goals: readonly Goal[], into: Term[]): Recursion {
  const position = goals.findIndex((goal) => goal.cuts);
  const goal = goals[position];
  if (!goal) return void into.push(atom('fail'));
  for (const term of listVisibleTerms(goals.slice(0, position))) into.push(term);
  if (goal.kind !== 'or' && goal.kind !== 'if') return;
  const [left, right, later]: [Term[], Term[], Term[]] = [[], [], [goal.term]];
  yield reachCut(goal.kind === 'or' ? goal.left : goal.then, left);
  yield reachCut(goal.kind === 'or' ? goal.right : goal.otherwise, right);
  const first =
    goal.kind === 'or' ? unguarded(conjunction(left)) : guarded(goal, conjunction(left));
  const isLeftOnly = !hasCut(goal.kind === 'or' ? goal.right : goal.otherwise);
  const inside = isLeftOnly ? first : compound(';', [first, conjunction(right)]);
  const rest = goals.slice(position + 1);
  if (!hasCut(rest)) return void into.push(inside);
  yield reachCut(rest, later);
  into.push(compound(';', [unguarded(inside), conjunction(later)]));
}

/** On the left of `;`, a bare `If -> Then` would take the right for its else. */
function unguarded(goal: Term): Term {
  return (argsIf(goal, '->', 2) ?? argsIf(goal, '*->', 2))
    ? conjunction([goal, atom('true')])
    : goal;
}

function guarded({ soft, test }: If, then: Term): Term {
  return compound(soft ? '*->' : '->', [test, then]);
}

/** Whether a goal has at most one solution, so that a cut after it takes none away. */
export function isDeterminate(knowledge: Knowledge, goal: Goal): boolean {
  if (goal.kind !== 'call') return goal.kind === 'not' || goal.kind === 'findall';
  return callsBuiltIn(knowledge, goal) && builtinNamed(getPredicate(goal.term)) !== undefined;
}

/** The runs of goals between the top-level cuts. All but the last keep only their first solution. */
export function splitAtCuts(goals: readonly Goal[]): Goal[][] {
  const runs: Goal[][] = [[]];
  for (const goal of goals) {
    if (goal.kind === 'cut') runs.push([]);
    else runs.at(-1)!.push(goal);
  }
  return runs;
}

export function hasCutInBranch(goals: readonly Goal[]): boolean {
  return goals.some((goal) => goal.cuts && goal.kind !== 'cut');
}
