/** Learns by changing a team's policy as little as the examples call for. */
import { getArguments, getPredicate, type Clause, type Constant } from '@/server/logic/term';
import { equal, isConstant, variantClauses } from '@/server/logic/terms';
import { refersToPerson } from '@/server/runtime/refer';
import { Coverage } from '../coverage/coverage';
import { Meter } from '../meter';
import type { Learned, Run } from '../method';
import { headPredicate, type LearningProblem } from '../task';
import type { Policy } from './policy';
import { countWrong, reportRevision, type TracedClause } from './report';
import { isDefaultRule, RevisionScorer, type RuleList } from './scorer';
import { RevisionSearch } from './search';
import { Suggestions, type LearnAfresh } from './suggestions';
import { dropBarredConditions, readsBarredColumn, referUnsureRules } from './wishes';
import { RuleTranslator, type WorkingRule } from './working-rule';

const DEFAULT_BUDGET = 5_000_000_000;

export function revisePolicy(
  given: LearningProblem,
  policy: Policy,
  learn: (task: LearningProblem, run: Run) => Learned,
  run: Run,
): Learned<never> {
  const task = prepareTask(given, policy);
  const meter = new Meter(run.budget ?? DEFAULT_BUDGET, run.cancelled);
  const learnAfresh: LearnAfresh = (part) => {
    const budget = Math.max(1, meter.budget - meter.steps);
    const learned = learn(part, { ...run, budget, onProgress: undefined });
    meter.spend(learned.steps);
    return learned;
  };
  run.onProgress?.({ message: 'Looking for the smallest change to your rules.' });
  const translator = new RuleTranslator(new Coverage(task, meter));
  const read = policy.rules.map(({ clause }) =>
    translator.read(clause, task.classes !== undefined),
  );
  const revised = read.every((rule) => rule !== undefined)
    ? reviseRuleByRule(translator, policy, read, learnAfresh)
    : reviseAsAWhole(task, policy, learnAfresh);
  return { ...reportRevision(task, policy, revised), steps: meter.steps, stopped: meter.stopped };
}

/** The policy takes the place of any basic rules, and may name classes that no example has. */
function prepareTask(task: LearningProblem, { rules, helpers }: Policy): LearningProblem {
  const replaced = new Set([headPredicate(task), ...helpers.map(({ head }) => getPredicate(head))]);
  const theory = [
    ...task.theory.filter(({ head }) => !replaced.has(getPredicate(head))),
    ...helpers,
  ];
  const classes: Constant[] | undefined = task.classes && [...task.classes];
  for (const { clause } of rules) {
    const last = getArguments(clause.head).at(-1);
    if (last && isConstant(last) && !classes?.some((one) => equal(one, last))) classes?.push(last);
  }
  return { ...task, classes, theory, policy: undefined };
}

function reviseRuleByRule(
  translator: RuleTranslator,
  policy: Policy,
  read: RuleList,
  learnAfresh: LearnAfresh,
): TracedClause[] {
  const { task, meter } = translator.coverage;
  const { referBelow, maxRules = Infinity } = task.wishes ?? {};
  const select = (test: (at: number) => unknown) => new Set([...read.keys()].filter(test));
  const referred = select((at) => read[at]!.refers);
  // The team chose to refer those cases. Only its wish for sure rules can choose otherwise.
  const fixed = select((at) => policy.rules[at]!.locked || (referred.has(at) && !referBelow));
  const rules = read.map(({ conditions, label, refers }, source): WorkingRule => ({
    conditions: conditions.map(({ condition }, place) => ({ condition, source: place })),
    label,
    refers: refers && fixed.has(source),
    source,
  }));
  const scorer = new RevisionScorer(translator, rules, fixed);
  const suggestions = new Suggestions(translator, learnAfresh);
  const search = new RevisionSearch(scorer, suggestions, maxRules);
  // Without classes, a last rule that refers all other cases stands for "no", and not for "yes".
  const isCatchAll = (rule: WorkingRule) =>
    !task.classes && isDefaultRule(rule) && referred.has(rule.source!) && !scorer.isFixed(rule);
  const allowed = dropBarredConditions(scorer);
  const start = allowed.some(isCatchAll) ? allowed.filter((rule) => !isCatchAll(rule)) : allowed;

  let best = search.improve(start);
  if (!meter.stopped && scorer.measureCost(best) > 0) {
    const fresh = learnRewrite(scorer, learnAfresh);
    fresh.forEach((rule) => suggestions.add(rule));
    const rewritten = search.trim(putFixedRulesFirst(scorer, fresh));
    best = search.improve(best);
    if (scorer.score(rewritten) < scorer.score(best)) best = search.improve(rewritten);
  }
  if (referBelow) best = referUnsureRules(scorer, best, referred, referBelow);
  return best.map((rule) => {
    const clause = translator.write(rule);
    // A rule that comes out as it went in keeps the team's own text, and so its number.
    const same = [rule.source ?? -1, ...read.keys()].find(
      (at) =>
        read[at] &&
        (at === rule.source || !best.some(({ source }) => source === at)) &&
        variantClauses(translator.write(read[at]), clause),
    );
    return same === undefined
      ? { clause, source: rule.source }
      : { clause: policy.rules[same]!.clause, source: same };
  });
}

/** The rules that the method learns with no policy, for a policy that is too far off to repair. */
function learnRewrite({ translator }: RevisionScorer, learnAfresh: LearnAfresh): RuleList {
  const { task } = translator.coverage;
  const { rules, helpers = [] } = learnAfresh({
    ...task,
    bias: { ...task.bias, recursion: false },
    wishes: { ...task.wishes, referBelow: undefined },
  });
  if (helpers.length > 0) return [];
  return rules
    .flatMap(({ clause }) => translator.read(clause, task.classes !== undefined) ?? [])
    .filter(({ conditions }) => !conditions.some((one) => readsBarredColumn(translator, one)));
}

function putFixedRulesFirst(scorer: RevisionScorer, fresh: RuleList): RuleList {
  const fixed = scorer.policy.filter((rule) => scorer.isFixed(rule));
  const own = scorer.policy.find(isDefaultRule);
  const learned = fresh.find(isDefaultRule);
  const fallback =
    own && scorer.isFixed(own) ? own : learned && { ...learned, source: own?.source };
  const others = [...fixed, ...fresh].filter((rule) => !isDefaultRule(rule));
  return fallback ? [...others, fallback] : others;
}

/**
 * Rules that call each other, cut or work out their class have no meaning one by one. The method
 * gets them as its theory, and its rules replace the unlocked ones only if they make fewer mistakes.
 */
function reviseAsAWhole(
  task: LearningProblem,
  policy: Policy,
  learnAfresh: LearnAfresh,
): TracedClause[] {
  const asItIs = policy.rules.map(({ clause }, source) => ({ clause, source }));
  const getClauses = (rules: readonly { clause: Clause }[]) => rules.map(({ clause }) => clause);
  const wrong = countWrong(task, getClauses(asItIs));
  if (wrong === 0) return asItIs;
  const learned = learnAfresh({ ...task, theory: [...getClauses(asItIs), ...task.theory] });
  if (learned.helpers?.length || learned.tabled) return asItIs;
  const fixed = asItIs.filter(
    ({ clause }, at) => policy.rules[at]!.locked || refersToPerson(clause),
  );
  const fresh = learned.rules
    .map(({ clause }) => asItIs.find((one) => variantClauses(one.clause, clause)) ?? { clause })
    .filter((rule) => !fixed.some((one) => one === rule));
  const isLast = ({ clause }: TracedClause) =>
    Number(task.classes && clause.body.length === 0) || 0;
  const rewritten = [...fixed, ...fresh].sort((a, b) => isLast(a) - isLast(b));
  return countWrong(task, getClauses(rewritten)) < wrong ? rewritten : asItIs;
}
