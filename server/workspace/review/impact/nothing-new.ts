/** A shortcut may only make answers quicker to find. It must not add one. */
import { formatCount } from '@/server/counts';
import { isPrecedentError } from '@/server/errors';
import { mentionedPredicates } from '@/server/learn/dependencies';
import { subsumes } from '@/server/learn/subsumption';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { generalise } from '@/server/logic/proofs/generalise';
import { plainSentence } from '@/server/model/wording/sentence';
import { Prover, solve } from '@/server/logic/solve';
import {
  getArguments,
  atom,
  type Callable,
  callable,
  type Clause,
  isCallable,
  getPredicate,
  type Term,
} from '@/server/logic/term';
import { substitute, listVariables } from '@/server/logic/terms';
import { withCopies } from '@/server/runtime/single-rules';
import type { Check } from './check';
import { ruleName, sentenceCase } from './names';
import type { PlannedRule, Situation } from './situation';

const SEEDS = 3;
const PROOFS_TRIED = 100;
const options = { budget: LIMITS.decisionSteps };

type Finding = { readonly status: Check['status']; readonly detail: string };

/** The new rules, or all of them if the basic rules are not those that they were checked against. */
export function listUncheckedRules({ rules, foundation }: Situation): PlannedRule[] {
  return rules.filter(({ added }) => added || foundation.isChanged);
}

/** `asked` are logged goals. They lead to a rule's answers where it cannot list them itself. */
export function checkNothingNew(situation: Situation, asked: readonly Term[]): Check {
  const goals = asked
    .filter(isCallable)
    .filter((goal) => getPredicate(goal) === situation.concept.id);
  const findings = listUncheckedRules(situation).map((rule) => examine(situation, rule, goals));
  const status =
    (['failed', 'warning'] as const).find((one) =>
      findings.some((finding) => finding.status === one),
    ) ?? 'passed';
  const summary = {
    passed: 'It proves nothing new: it follows from the basic rules.',
    warning: 'It proves nothing new on today’s data, but might on other data.',
    failed: 'A shortcut must prove nothing that the basic rules do not.',
  }[status];
  const details = findings
    .filter((finding) => finding.status !== 'passed')
    .map(({ detail }) => sentenceCase(detail));
  return { kind: 'nothing-new', status, summary, details };
}

function examine(situation: Situation, rule: PlannedRule, asked: readonly Callable[]): Finding {
  const name = ruleName(situation, rule);
  const was = situation.before.knowledge;
  const { knowledge, heads } = withCopies(situation.after.knowledge, [rule.clause]);
  const answersTo = (goal: Callable, most: number) =>
    answersOf(knowledge, callable(heads[0]!.name, getArguments(goal)), goal.name, most);

  const seeds = [rule.clause.head, ...asked].flatMap((goal) => answersTo(goal, SEEDS).answers);
  if (seeds.slice(0, 2 * SEEDS).some((seed) => follows(was, rule.clause, seed)))
    return { status: 'passed', detail: '' };

  const { answers, complete } = answersTo(rule.clause.head, LIMITS.shortcutAnswers);
  const prover = new Prover(was);
  let unsure = !complete;
  for (const answer of [...seeds, ...answers]) {
    const held = unlessRefused(() =>
      prover.holds(frozen(answer), { ...options, shortcuts: false }),
    );
    unsure ||= held !== 'yes';
    if (held !== 'no') continue;
    const claim = plainSentence(situation.phrasebook.goal(answer));
    return { status: 'failed', detail: `${name} proves “${claim}”, and the basic rules do not.` };
  }
  return unsure
    ? {
        status: 'failed',
        detail: `${name} could not be derived from the basic rules, and not all its answers could be checked.`,
      }
    : {
        status: 'warning',
        detail: `${name} could not be derived from the basic rules. They do prove its ${formatCount(answers.length, 'answer')}.`,
      };
}

function answersOf(knowledge: Knowledge, copy: Callable, name: string, most: number) {
  const search = solve(knowledge, copy, { budget: LIMITS.askSteps.usual });
  const solutions = unlessRefused(() => search.take(most));
  const answers = (solutions ?? [])
    .map(({ goal }) => goal)
    .filter(isCallable)
    .map((goal) => callable(name, getArguments(goal)));
  return { answers, complete: solutions !== undefined && search.status === 'no-more' };
}

/**
 * The generalisation of a proof follows from the basic rules whatever the facts are, and so does
 * any rule that it subsumes. The proofs of one of the rule's own answers are where to look for one.
 */
function follows(knowledge: Knowledge, rule: Clause, seed: Callable): boolean {
  const operational = mentionedPredicates(rule).filter(
    (predicate) => predicate !== getPredicate(rule.head),
  );
  const derived = unlessRefused(() => {
    let tried = 0;
    for (const { proof } of distinctProofs(knowledge, frozen(seed), options)) {
      if (subsumes(generalise(knowledge, proof, { operational }).clause, rule)) return true;
      if (++tried === PROOFS_TRIED) break;
    }
    return false;
  });
  return derived ?? false;
}

/** An answer with a variable claims every value, so it is tested on one that nothing else knows. */
function frozen(answer: Callable): Callable {
  return substitute(
    answer,
    new Map(listVariables(answer).map((name) => [name, atom(`$any ${name}`)])),
  );
}

function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isPrecedentError(error)) return undefined;
    throw error;
  }
}
