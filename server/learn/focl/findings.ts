/** What the learned rules say about the theory, read off the paths of their conditions. */
import { formatCount } from '@/server/counts';
import { atom, getPredicate, type Clause } from '@/server/logic/term';
import { isAtom } from '@/server/logic/terms';
import { classify } from '../evaluate/classify';
import type { FoilLiteral, TheoryStep } from '../foil/partial-clause';
import { distinctConditions } from '../foil/report';
import type { LearnerFinding } from '../method';
import { withExamples, type LearningProblem } from '../task';
import type { Theory } from './theory';

/** The most examples on which the harm that an unused rule does is measured. */
const MOST_EXAMPLES_TRIED = 5_000;
/** The most unused rules for which it is. */
const MOST_RULES_TRIED = 20;

export interface TheoryTracedRule {
  readonly clause: Clause;
  readonly body: readonly FoilLiteral[];
}

export function findingsAboutTheory(
  task: LearningProblem,
  theory: Theory,
  rules: readonly TheoryTracedRule[],
): LearnerFinding[] {
  return [
    ...droppedConditions(theory, rules),
    ...additions(theory, rules),
    ...unusedRules(task, theory, rules),
  ];
}

/** `Condition 2` or `Conditions 1, 2 and 4`, counting from 1. */
function nameConditions(indexes: readonly number[]): string {
  const numbers = indexes.map((index) => index + 1);
  const last = numbers.pop()!;
  return numbers.length === 0
    ? `Condition ${last}`
    : `Conditions ${numbers.join(', ')} and ${last}`;
}

/** For each use of a theory clause in a rule, the goals of it that have left some condition. */
function usesIn(body: readonly FoilLiteral[]): { clause: number; kept: Set<number> }[] {
  const uses = new Map<string, { clause: number; kept: Set<number> }>();
  for (const { path = [] } of body) {
    let place = '';
    for (const { clause, goal } of path) {
      place += `${clause}:`;
      if (!uses.has(place)) uses.set(place, { clause, kept: new Set() });
      uses.get(place)!.kept.add(goal);
      place += `${goal} `;
    }
  }
  return [...uses.values()];
}

function droppedConditions(theory: Theory, rules: readonly TheoryTracedRule[]): LearnerFinding[] {
  const uses = rules.flatMap(({ body }) => usesIn(body));
  return theory.clauses.flatMap((clause, index): LearnerFinding[] => {
    const ofClause = uses.filter((use) => use.clause === index);
    const isDropped = (goal: number) =>
      !isAtom(clause.body[goal]!, '!') && ofClause.some(({ kept }) => !kept.has(goal));
    const conditions = [...clause.body.keys()].filter(isDropped);
    if (conditions.length === 0) return [];
    const isAlways = ofClause.every(({ kept }) => conditions.every((goal) => !kept.has(goal)));
    const [was, it] = conditions.length === 1 ? ['was', 'it'] : ['were', 'them'];
    const where = isAlways ? '' : ' in some of the learned rules';
    const message = `${nameConditions(conditions)} of this rule of the theory ${was} dropped${where}: the cases fit better without ${it}.`;
    return [{ kind: 'condition-dropped', message, clause, conditions }];
  });
}

function additions(theory: Theory, rules: readonly TheoryTracedRule[]): LearnerFinding[] {
  const isAboutConcept = (step: TheoryStep | undefined) =>
    step !== undefined && getPredicate(theory.clauses[step.clause]!.head) === theory.concept;
  return rules.flatMap(({ clause, body }): LearnerFinding[] => {
    const distinct = distinctConditions(body);
    const conditions = [...distinct.keys()].filter(
      (at) => !isAboutConcept(distinct[at]!.path?.[0]),
    );
    if (conditions.length === 0) return [];
    if (conditions.length === distinct.length) {
      return [
        {
          kind: 'rule-added',
          message: 'This rule was added, for cases that the theory does not explain.',
          clause,
        },
      ];
    }
    const was = conditions.length === 1 ? 'was' : 'were';
    const message = `${nameConditions(conditions)} of this rule ${was} added: on its own, the theory’s part of it takes in cases that it should not.`;
    return [{ kind: 'condition-added', message, clause, conditions }];
  });
}

/** What only an unused rule calls goes without saying, and is left out. */
function unusedRules(
  task: LearningProblem,
  theory: Theory,
  rules: readonly TheoryTracedRule[],
): LearnerFinding[] {
  const unfolded = new Set(rules.flatMap(({ body }) => usesIn(body).map(({ clause }) => clause)));
  const calledWhole = theory.reachedFrom(rules.flatMap(({ clause }) => clause.body));
  const callable = theory.reachedFrom(theory.clauses.flatMap(({ body }) => body));
  const unused = theory.predicates.flatMap((predicate) => {
    const definition = theory.definition(predicate);
    const isConcept = predicate === theory.concept;
    const isEntered =
      isConcept || !callable.has(predicate) || definition.some((index) => unfolded.has(index));
    if (!isEntered || (!isConcept && calledWhole.has(predicate))) return [];
    return definition.filter(
      (index) => !unfolded.has(index) && theory.clauses[index]!.body.length > 0,
    );
  });

  const harmOf = harmMeasure(task, theory);
  return unused.map((index, rank) => {
    const finding = { kind: 'rule-unused', clause: theory.clauses[index]! };
    const examples = rank < MOST_RULES_TRIED ? harmOf(index) : [];
    if (examples.length === 0)
      return {
        ...finding,
        message: 'This rule of the theory was never used: the learned rules do without it.',
      };
    const cases = examples.length === 1 ? 'one case' : formatCount(examples.length, 'case');
    return {
      ...finding,
      message: `This rule of the theory was never used. Because of it, the theory gets ${cases} wrong.`,
      examples,
    };
  });
}

/** Gives the examples that the theory gets wrong, and would get right without one of its clauses. */
function harmMeasure(task: LearningProblem, { clauses }: Theory): (clause: number) => number[] {
  const rightOn = (indexes: readonly number[], theory: readonly Clause[]) => {
    const examples = indexes.map((index) => task.examples[index]!);
    const predictions = classify(withExamples(task, examples), theory);
    return examples.map(({ label }, at) => predictions[at] === label);
  };
  let wrong: number[] | undefined;
  return (index) => {
    if (!wrong) {
      const tried = [...task.examples.keys()].slice(0, MOST_EXAMPLES_TRIED);
      const isRight = rightOn(tried, clauses);
      wrong = tried.filter((example) => !isRight[example]);
    }
    const isMended = rightOn(
      wrong,
      clauses.with(index, { head: clauses[index]!.head, body: [atom('fail')] }),
    );
    return wrong.filter((_, at) => isMended[at]);
  };
}
