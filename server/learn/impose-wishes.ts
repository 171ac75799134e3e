/** Holds a method that knows nothing of a team's wishes to those that can be imposed from outside. */
import { PrecedentError } from '@/server/errors';
import { makeReferring } from '@/server/runtime/refer';
import { makeCatchAll } from './decision-list';
import { calledPredicates, findDependentPredicates, mentionedPredicates } from './dependencies';
import { programOfLearned } from './evaluate/classify';
import { evaluateRules } from './evaluate/rules';
import type { Learned, LearnedRule, LearnerFinding, RuleSupport } from './method';
import { traceReferrals } from './referral';
import { headPredicate, type LearningProblem } from './task';

export function checkWishes({ wishes = {}, classes }: LearningProblem): void {
  const { costs = [], maxRules = 1, referBelow = 0 } = wishes;
  const isLabel = (label = 0) =>
    Number.isInteger(label) && label >= 0 && label < (classes?.length ?? 2);
  const refuse = (message: string) => new PrecedentError('bad-input', message);
  if (!costs.every(({ actual, predicted }) => isLabel(actual) && isLabel(predicted)))
    throw refuse('A cost is given for a class that the examples do not have.');
  if (!costs.every(({ cost }) => Number.isFinite(cost) && cost >= 0))
    throw refuse('The cost of a mistake must be a number that is not negative.');
  if (!Number.isInteger(maxRules) || maxRules < 1)
    throw refuse('The most rules must be a whole number, and at least 1.');
  if (!(referBelow >= 0 && referBelow <= 1))
    throw refuse('How sure a rule must be is a number from 0 to 1.');
}

/** The task without the ignored columns, and without any helper or believed rule that reads one. */
export function withholdColumns(task: LearningProblem): LearningProblem {
  const ignored = task.wishes?.ignoredColumns?.map((predicate) => `${predicate}/2`) ?? [];
  if (ignored.length === 0) return task;
  const { knowledge, theory, bias } = task;
  const withheld = findDependentPredicates(knowledge.withClauses(theory), ignored);
  withheld.delete(headPredicate(task));
  const isKept = (predicate: string) => !withheld.has(predicate);
  const narrow = <Item>(items: readonly Item[], keep: (item: Item) => boolean) =>
    // A bias that named nothing would allow everything.
    items.some(keep) ? items.filter(keep) : items;
  return {
    ...task,
    knowledge: knowledge.withoutClauses([...withheld].filter((one) => knowledge.has(one))),
    theory: theory.filter((clause) => mentionedPredicates(clause).every(isKept)),
    bias: {
      ...bias,
      modes: narrow(bias.modes, ({ predicate }) => isKept(predicate)),
      bodyPredicates: narrow(bias.bodyPredicates, isKept),
    },
  };
}

const notFollowed = (message: string): LearnerFinding => ({ kind: 'wish-not-followed', message });

/** Keeps the most useful rules, makes the unsure ones refer, and says which wishes were not followed. */
export function imposeWishes<Detail>(
  task: LearningProblem,
  learned: Learned<Detail>,
): Learned<Detail> {
  const { costs = [], maxRules = Infinity, referBelow = 0 } = task.wishes ?? {};
  const findings = [...learned.findings];
  if (costs.some(({ cost }) => cost !== 1)) {
    findings.push(
      notFollowed(
        'These rules were learned as if every mistake cost the same. Costs are followed only by the automatic method, for cases that are the rows of a table.',
      ),
    );
  }
  const surplus = learned.rules.length - (task.classes ? 1 : 0) - maxRules;
  if (learned.rules.length === 0 || (surplus <= 0 && referBelow === 0))
    return { ...learned, findings };
  if (isRecursive(task, learned)) {
    const message =
      'These rules call each other, so none can be dropped or made to refer its cases. The most rules and how sure they must be were not followed.';
    return { ...learned, findings: [...findings, notFollowed(message)] };
  }

  let { rules } = learned;
  if (surplus > 0) {
    rules = dropWeakest(task, learned, surplus);
    const message = `The search found ${maxRules + surplus} rules. To keep to the most that you allow, only the ${maxRules} that get the most examples right are kept.`;
    findings.push({ kind: 'rules-capped', message });
  }
  const capped = { ...learned, rules, findings };
  return referBelow > 0 ? referUnsureRules(task, capped, referBelow) : capped;
}

function isRecursive(task: LearningProblem, learned: Learned): boolean {
  const knowledge = task.knowledge.withClauses(programOfLearned(task, learned));
  const called = learned.rules.flatMap(({ clause }) => mentionedPredicates(clause));
  return calledPredicates(knowledge, called).has(headPredicate(task));
}

function dropWeakest(task: LearningProblem, learned: Learned, count: number): LearnedRule[] {
  const coverage = evaluateRules(task, programOfLearned(task, learned)).rules;
  const worth = (at: number) => coverage[at]!.covered.length - 2 * coverage[at]!.wrong.length;
  const positions = [...learned.rules.keys()].slice(0, task.classes ? -1 : undefined);
  const dropped = positions.sort((a, b) => worth(a) - worth(b) || b - a).slice(0, count);
  return learned.rules.filter((_, at) => !dropped.includes(at));
}

/** The rules were fitted to the examples, so each is doubted by Laplace's estimate. */
const isUnsure = ({ right, cases }: RuleSupport, referBelow: number) =>
  (right + 1) / (cases + 2) < referBelow;

function referUnsureRules<Detail>(
  task: LearningProblem,
  learned: Learned<Detail>,
  referBelow: number,
): Learned<Detail> {
  const evaluation = evaluateRules(task, programOfLearned(task, learned));
  const taken = new Set<number>();
  const supports = evaluation.rules.map(({ covered, wrong }) => {
    const isNew = (example: number) => !taken.has(example);
    const cases = covered.filter(isNew).length;
    const support = { cases, right: cases - wrong.filter(isNew).length };
    for (const example of covered) taken.add(example);
    return support;
  });
  const rules: LearnedRule[] = learned.rules.map((rule, at) => {
    const support = supports[at]!;
    if (!isUnsure(support, referBelow)) return { ...rule, support };
    const origins = rule.origins && [...rule.origins, { from: 'data' } as const];
    return { clause: makeReferring(rule.clause), origins, support };
  });
  const cases = task.examples.length - taken.size;
  const rest = { cases, right: cases - evaluation.missed.length };
  if (!task.classes && isUnsure(rest, referBelow))
    rules.push({ clause: makeReferring(makeCatchAll(task)), support: rest });
  return { ...learned, rules, referralCurve: traceReferrals([...supports, rest]) };
}
