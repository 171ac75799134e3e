/** `auto` for any task in Prolog: it searches the predicates that the background and the bias offer. */
import { getPredicate } from '@/server/logic/term';
import { BitSet } from '../coverage/bit-set';
import { Coverage } from '../coverage/coverage';
import { inferLanguage, type Language } from '../coverage/language';
import { concluding, defaultRule } from '../decision-list';
import { calledPredicates, mentionedPredicates } from '../dependencies';
import type { Meter } from '../meter';
import type { Learned, LearnedRule, Run } from '../method';
import { seededRandom } from '../random';
import type { LearningProblem } from '../task';
import { better } from './rule-sets/criteria';
import { byReach, ListSearch, wrongOfList } from './class-order';
import { reportExceptions, unreachableArguments, unusablePredicates, whyNoRule } from './diagnosis';
import { planSearch, type SearchPlan } from './effort';
import { bindFreeArguments, type Found } from './free-arguments';
import { RuleSetLearner } from './rule-set-learner';
import { searchRecursion, setOfProgram } from './recursion/recursion';
import type { AutoSettings } from './settings';
import { LARGEST_WINDOW, learnInWindows, sampleExamples, yesOrNo } from './windows';
import { writeRule } from './write-rule';

interface Context {
  readonly coverage: Coverage;
  readonly language: Language;
  readonly plan: SearchPlan;
  readonly run: Run;
}

interface Outcome extends Pick<Learned, 'rules' | 'tabled'> {
  readonly wrong: BitSet;
}

export function learnRelations(
  task: LearningProblem,
  chosen: AutoSettings,
  run: Run,
  meter: Meter,
): Found {
  const learn = (part: LearningProblem) => searchRelations(part, chosen, run, meter);
  return bindFreeArguments(task, learn(task), learn);
}

function searchRelations(
  task: LearningProblem,
  chosen: AutoSettings,
  run: Run,
  meter: Meter,
): Found {
  const coverage = new Coverage(task, meter);
  const language = inferLanguage(task, coverage);
  const limit = chosen.maxConditions || task.bias.maxConditions;
  const context = { coverage, language, plan: planSearch(chosen, task.bias, limit), run };
  const { wrong, ...outcome } = task.classes ? learnList(context) : learnSet(context);
  const isEmpty = outcome.rules.length === (task.classes ? 1 : 0);
  const obstacles = wrong.isEmpty()
    ? []
    : [...unusablePredicates(coverage, language), ...unreachableArguments(coverage, language)];
  const fit = !isEmpty
    ? reportExceptions(task, wrong)
    : meter.stopped
      ? []
      : [whyNoRule(coverage, language, limit)];
  return { ...outcome, findings: [...fit, ...obstacles] };
}

function learnSet({ coverage, language, plan, run }: Context): Outcome {
  const { task } = coverage;
  const report = (message: string) => run.onProgress?.({ message });
  const believed = recursiveTheory(task, coverage);
  if (
    believed &&
    setOfProgram(
      yesOrNo(coverage, 1),
      believed.map(({ clause }) => clause),
      0,
    )?.errors === 0
  ) {
    return { rules: believed, wrong: new BitSet(coverage.all.size) };
  }
  const learn = (chosen: SearchPlan) =>
    learnInWindows(
      coverage,
      (part) => new RuleSetLearner(part, language, chosen),
      seededRandom(run.seed),
      report,
    );
  // Recursion that the bias asks for comes before any condition that it does not mention.
  const waits =
    plan.goesBeyondBias && task.bias.recursion === true && language.declared === 'predicates';
  let set = learn(waits ? { ...plan, goesBeyondBias: false } : plan);
  if (language.recursion && !coverage.meter.stopped) {
    report('Searching for recursive rules.');
    const steps = plan.recursionSteps[task.bias.recursion ? 'asked' : 'unasked'];
    const recursive = searchRecursion(set.problem, language, set, {
      steps,
      maxConditions: plan.levels[0]!.maxConditions,
      seed: run.seed,
    });
    if (recursive)
      return { rules: recursive.rules, tabled: recursive.tabled, wrong: recursive.set.wrong };
  }
  if (waits && set.errors > 0 && !coverage.meter.stopped) set = better(set, learn(plan));
  return {
    rules: byReach(set).map(({ conditions }) => writeRule(coverage, conditions)),
    wrong: set.wrong,
  };
}

/** The theory's rules for the target, if they call it. Such rules cannot be judged one by one. */
function recursiveTheory(
  { theory, target }: LearningProblem,
  { knowledge }: Coverage,
): LearnedRule[] | undefined {
  const own = [...theory.entries()].filter(([, { head }]) => getPredicate(head) === target);
  if (
    !calledPredicates(
      knowledge,
      own.flatMap(([, clause]) => mentionedPredicates(clause)),
    ).has(target)
  )
    return undefined;
  return own.map(([at, clause]) => ({
    clause,
    origins: clause.body.map(() => ({ from: 'theory', clause: at })),
  }));
}

function learnList({ coverage, language, plan, run }: Context): Outcome {
  const { task, all } = coverage;
  const part =
    all.size > 2 * LARGEST_WINDOW
      ? coverage.restrictedTo(sampleExamples(all, 2 * LARGEST_WINDOW, seededRandom(run.seed)))
      : coverage;
  const list = new ListSearch(part, new RuleSetLearner(part, language, plan), run.onProgress).run();
  const rules = list.rules.map(({ rule, label }) => {
    const { clause, origins } = writeRule(coverage, rule.conditions);
    return { clause: concluding(task, clause, label), origins };
  });
  return {
    rules: [...rules, defaultRule(task, list.fallback)],
    wrong: wrongOfList(coverage, list),
  };
}
