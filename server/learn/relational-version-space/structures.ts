/** Hypotheses as conjunctions of relations among the parts of a case. */
import type { Covers } from '../irredundant-covers/covers';
import { part, type Description } from '../descriptions/description';
import { linkings } from '../descriptions/linking';
import { Matcher } from '../descriptions/matcher';
import { readCases } from '../descriptions/patterns';
import { reduced } from '../descriptions/reduce';
import { spellClause } from '../descriptions/spell';
import { charge } from '../descriptions/steps';
import type { Meter } from '../meter';
import { isPositive, type LearningProblem } from '../task';
import type { HypothesisLanguage, VersionSpaceProblem } from '../version-space/language';
import { TooManyHypotheses } from '../version-space/space';
import { conjunctions } from './conjoin';
import { minimalDifferences } from './differences';
import { generalisations } from './generalise';

interface StructureOptions {
  /** The most links between the head and any object. */
  readonly depth: number;
  /** The most conditions in a member of the general boundary. */
  readonly maxConditions: number;
  readonly smallestOnly: boolean;
}

export function structureLanguage(
  matcher: Matcher,
  { depth, maxConditions, smallestOnly }: StructureOptions,
  clause: HypothesisLanguage<Description>['clause'],
): HypothesisLanguage<Description> {
  // Every member of the general boundary that covers a negative needs the same differences.
  const known = new WeakMap<Description, { negative: Description; differences: Covers }>();
  function differencesOf(specific: Description, negative: Description) {
    if (known.get(specific)?.negative !== negative) {
      const differences = minimalDifferences(specific, [negative], matcher, {
        smallestOnly,
        maxSize: maxConditions,
      });
      known.set(specific, { negative, differences });
    }
    const { covers, complete } = known.get(specific)!.differences;
    charge(matcher.meter, 1);
    if (!complete) throw new TooManyHypotheses();
    return covers;
  }

  return {
    drawsOnSpecific: true,
    covers: (general, specific) => matcher.covers(general, specific),
    generalise: (hypothesis, positive) => generalisations(hypothesis, positive, matcher, depth),
    broadest: (specific) => specific.slice(0, 1).map(({ head }) => ({ head, conditions: [] })),
    *specialise(hypothesis, negative, specific) {
      for (const narrow of specific) {
        for (const union of conjunctions(
          hypothesis,
          differencesOf(narrow, negative),
          narrow,
          matcher,
        )) {
          charge(matcher.meter, union.length);
          for (const linked of linkings(narrow, union, depth, maxConditions))
            yield reduced(part(narrow, linked), matcher);
        }
      }
    },
    size: ({ conditions }) => conditions.length,
    clause,
  };
}

export function structureProblem(
  task: LearningProblem,
  options: StructureOptions & { readonly distinctObjects: boolean },
  meter: Meter,
): VersionSpaceProblem<Description> {
  const { vocabulary, patterns, depth, findings, read } = readCases(task, options.depth);
  const { distinctObjects } = options;
  const maxConditions = task.bias.maxConditions ?? options.maxConditions;
  return {
    language: structureLanguage(
      new Matcher(meter, distinctObjects),
      { ...options, depth, maxConditions },
      (description, inWords) =>
        spellClause(vocabulary, description, { distinct: distinctObjects, inWords }),
    ),
    answers: task.examples.map((example, at) => ({
      case: patterns[at]!,
      positive: isPositive(example),
    })),
    findings,
    read,
  };
}
