/** Finds the mistakes with variables that can be seen within one clause. */
import { ARITHMETIC_GOALS } from '../builtins/arithmetic-goals';
import { writeAtom } from '../syntax/atoms';
import { isCallable, getPredicate, type Clause, type Term } from '../term';
import { argsIf, countVariables, subterms, listVariables } from '../terms';
import { nearestName } from './nearest';

interface LintFinding {
  readonly message: string;
  /** The part of the clause that the finding is about. */
  readonly term: Term;
}

const FINDINGS_PER_CLAUSE = 10;

function singletonMessage(name: string, { body }: Clause, names: readonly string[]): string {
  if (body.length === 0 && /^\p{Lu}\p{Ll}/u.test(name)) {
    const small = writeAtom(name.toLowerCase());
    return `${name} starts with a capital, so it is a variable and this fact holds for anything. For a name, write ${small} or '${name}'; for anything, write _.`;
  }
  const meant = nearestName(
    name,
    names.filter((other) => other !== name),
  );
  const mend = meant
    ? `Did you mean ${meant}?`
    : 'Check its spelling, or write _ if any value will do.';
  return `The variable ${name} appears only once in this clause. ${mend}`;
}

function* singletons(clause: Clause): Generator<LintFinding> {
  const goals = [clause.head, ...clause.body];
  const counts = countVariables(goals);
  const names = [...counts.keys()].filter((name) => !name.startsWith('_'));
  for (const term of subterms(goals)) {
    if (term.kind !== 'variable' || term.name.startsWith('_') || counts.get(term.name) !== 1)
      continue;
    yield { term, message: singletonMessage(term.name, clause, names) };
  }
}

/** Conditions are tried from left to right, so a test cannot use what only a later one finds. */
function* testsTooEarly({ head, body }: Clause): Generator<LintFinding> {
  const seen = new Set(listVariables(head));
  const foundAt = new Map<string, number>();
  const negated = (goal: Term) =>
    argsIf(goal, '\\+', 1) ?? argsIf(goal, 'not', 1) ?? argsIf(goal, '\\=', 2);
  const computed = (goal: Term) => isCallable(goal) && ARITHMETIC_GOALS.has(getPredicate(goal));
  const tested = (goal: Term) =>
    negated(goal) ?? argsIf(goal, 'is', 2)?.[1] ?? (computed(goal) ? goal : undefined);
  for (const [index, goal] of body.entries()) {
    if (!negated(goal)) for (const name of listVariables(goal)) foundAt.set(name, index);
  }
  for (const [index, goal] of body.entries()) {
    const early = listVariables(tested(goal) ?? []).find(
      (name) => !seen.has(name) && (foundAt.get(name) ?? 0) > index,
    );
    if (early) {
      const message = `${early} has no value yet when this condition is tested. Move the condition after the one that finds ${early}.`;
      yield { term: goal, message };
    }
    for (const name of listVariables(goal)) seen.add(name);
  }
}

export function variableFindings(clause: Clause): LintFinding[] {
  const findings: LintFinding[] = [];
  for (const check of [singletons, testsTooEarly]) {
    for (const finding of check(clause)) {
      if (findings.push(finding) === FINDINGS_PER_CLAUSE) return findings;
    }
  }
  return findings;
}
