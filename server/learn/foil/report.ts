import { writeTerm } from '@/server/logic/syntax/write';
import type { Constant } from '@/server/logic/term';
import { renameClause } from '@/server/logic/terms';
import { literalKey } from '../coverage/literal';
import type { LearnerFinding, Learned, LearnedRule, ConditionOrigin } from '../method';
import type { FoilLiteral } from './partial-clause';
import type { FoilSearch } from './search';
import { coveredBy } from './simplify';

export interface FoilDetail {
  /** How many times the information gain was computed. */
  readonly gainComputations: number;
}

const OBSTACLES = {
  bits: 'The best conditions fit too few cases to be told from chance: label more cases, or turn off stoppingRule.',
  tuples:
    'Some conditions could be met in too many ways to count: declare types and modes to narrow them.',
  length: 'Some rules grew past the declared limit on conditions or variables: raise it.',
};

/** A theory may ask the same thing twice on one way down. */
export function distinctConditions(body: readonly FoilLiteral[]): FoilLiteral[] {
  const keys = body.map(literalKey);
  return body.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

export function toLearnedRule({ coverage }: FoilSearch, body: readonly FoilLiteral[]): LearnedRule {
  const conditions = distinctConditions(body);
  const origins = conditions.map(({ path }): ConditionOrigin =>
    path ? { from: 'theory', clause: path.at(-1)!.clause } : { from: 'data' },
  );
  return { clause: renameClause(coverage.toClause(conditions)), origins };
}

/** `conclusion` is the class that was learned, when there are several. */
export function report(
  search: FoilSearch,
  bodies: readonly (readonly FoilLiteral[])[],
  conclusion?: Constant,
): Learned<FoilDetail> {
  const { meter, gainComputations } = search;
  const stopped = meter.stopped;
  return {
    rules: bodies.map((body) => toLearnedRule(search, body)),
    findings: [...uncoveredPositives(search, bodies, conclusion), ...faults(search)],
    ...(stopped && { stopped }),
    steps: meter.steps,
    detail: { gainComputations },
  };
}

function uncoveredPositives(
  search: FoilSearch,
  bodies: readonly (readonly FoilLiteral[])[],
  conclusion?: Constant,
): LearnerFinding[] {
  let uncovered = search.coverage.positives;
  for (const body of bodies) uncovered = uncovered.without(coveredBy(search, body, uncovered));
  if (uncovered.isEmpty()) return [];
  const examples = [...uncovered.members()];
  const noun = examples.length === 1 ? 'case' : 'cases';
  const cases = conclusion ? `${noun} of the class ${writeTerm(conclusion)}` : `positive ${noun}`;
  const isTotal = bodies.length === 0 && !conclusion;
  const what = isTotal ? 'No rule fits.' : `No rule was found for ${examples.length} ${cases}.`;
  const message = [what, ...reasons(search)].join(' ');
  return [{ kind: isTotal ? 'no-rule' : 'uncovered', message, examples }];
}

function reasons({ meter, obstacles, vocabulary, language, settings }: FoilSearch): string[] {
  if (meter.stopped === 'cancelled') return ['The search was cancelled.'];
  if (meter.stopped)
    return [`The search used up its ${meter.budget} steps: give it a larger budget.`];
  const isAboutCases = vocabulary.forms.some(
    ({ relation, types }) =>
      !['=/2', '>/2'].includes(relation.predicate) &&
      types.some((type) => language.headTypes.includes(type)),
  );
  const found = [...obstacles].map((obstacle) => OBSTACLES[obstacle]);
  if (language.missing.length > 0)
    found.push(`The bias names ${language.missing.join(', ')}, of which nothing is known.`);
  if (!isAboutCases)
    found.push(
      'The data says nothing of the things in the cases: check that both spell their names alike.',
    );
  if (found.length > 0) return found;
  const share = `${Math.round(100 * settings.minAccuracy)}%`;
  return [
    `No conditions, added one at a time, gave a rule that is right on ${share} of its cases.`,
    'Add data that tells the cases apart, or try the automatic method, which searches more widely.',
  ];
}

function faults({ coverage, vocabulary }: FoilSearch): LearnerFinding[] {
  const used = new Set(vocabulary.forms.map(({ relation }) => relation.predicate));
  return [...coverage.faults]
    .filter(
      ([predicate]) =>
        used.has(predicate) &&
        coverage.task.bias.modes.some((mode) => mode.predicate === predicate),
    )
    .map(([predicate, fault]) => ({
      kind: 'faulty-predicate',
      message: `Some calls of ${predicate} had no proper answer, and were counted as failing. ${fault}`,
    }));
}
