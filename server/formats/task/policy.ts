/** Reads a file of rules for learning to start from. It may be what `precedent learn` printed. */
import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import type { Policy } from '@/server/learn/revision/policy';
import { headPredicate, type LearningProblem } from '@/server/learn/task';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import { walkCalls } from '@/server/logic/lint/goals';
import { nearestPredicate } from '@/server/logic/lint/nearest';
import { readProgram } from '@/server/logic/syntax/read';
import { writePredicate } from '@/server/logic/syntax/write';
import { getArguments, callable, getPredicate, type Clause } from '@/server/logic/term';
import { argsIf, equal, isAtom, isConstant } from '@/server/logic/terms';

/** A comment line that locks the rule after it. */
const LOCK = /^[ \t]*%+[ \t]*locked[ \t]*\r?$/im;

/** Undoes `committed`, which binds the class after a cut. Rules are tried in order in any case. */
function readCommitted(clause: Clause): Clause {
  const { head, body } = clause;
  const cut = body.findIndex((goal) => isAtom(goal, '!'));
  if (cut < 0) return clause;
  const args = getArguments(head);
  const after = body.slice(cut + 1);
  const [name, value] = (after[0] && argsIf(after[0], '=', 2)) ?? [];
  const bindsClass = name && value && equal(name, args.at(-1)!) && isConstant(value);
  const rest = bindsClass ? after.slice(1) : after;
  if (!rest.every((goal) => argsIf(goal, 'throw', 1))) return clause;
  return {
    head: bindsClass ? callable(head.name, args.with(-1, value)) : head,
    body: [...body.slice(0, cut), ...rest],
  };
}

export function readPolicy(text: string, file: string, task: LearningProblem): Policy {
  const { clauses, problems } = readProgram(text, { file, operators: task.knowledge.operators });
  refuseErrors(problems);
  const concept = headPredicate(task);
  const rules = clauses.flatMap(({ head, body, start }, at) => {
    if (getPredicate(head) !== concept) return [];
    const locked = LOCK.test(text.slice(clauses[at - 1]?.end ?? 0, start));
    return { clause: task.classes ? readCommitted({ head, body }) : { head, body }, locked };
  });
  if (rules.length === 0) {
    const found = clauses[0]
      ? ` Its first is for ${writePredicate(getPredicate(clauses[0].head))}.`
      : '';
    throw new PrecedentError(
      'bad-input',
      `${file} has no rule for ${writePredicate(concept)}.${found}`,
    );
  }

  const known = new Set([
    ...task.knowledge.predicates(),
    ...[...task.theory, ...clauses].map(({ head }) => getPredicate(head)),
  ]);
  refuseErrors(
    clauses.flatMap(({ body, place }) =>
      [...walkCalls(body)].flatMap(({ predicate }): Problem[] => {
        if (known.has(predicate) || isBuiltIn(predicate)) return [];
        const nearest = nearestPredicate(predicate, known);
        const advice = nearest ? ` Did you mean ${writePredicate(nearest)}?` : '';
        const message = `This rule uses ${writePredicate(predicate)}, which is no column and no known predicate.${advice}`;
        return [{ severity: 'error', message, place }];
      }),
    ),
  );
  const helpers = clauses
    .filter(({ head }) => getPredicate(head) !== concept && !task.knowledge.has(getPredicate(head)))
    .map(({ head, body }) => ({ head, body }));
  return { rules, helpers };
}
