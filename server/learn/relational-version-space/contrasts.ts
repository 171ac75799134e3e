/** The minimal differences between two cases, seen from the objects that a rule already names. */
import { getArguments, isCallable, variable, type Clause, type Term } from '@/server/logic/term';
import { equal, isGround, substitute, type Substitution } from '@/server/logic/terms';
import { admits, type Constraint } from '../descriptions/constraint';
import {
  isObject,
  part,
  type DescriptionLiteral,
  type Description,
} from '../descriptions/description';
import { linkings } from '../descriptions/linking';
import { Matcher } from '../descriptions/matcher';
import { DEFAULT_DEPTH, PatternReader, type CasePattern } from '../descriptions/patterns';
import { spellConditions } from '../descriptions/spell';
import { unlessStopped } from '../descriptions/steps';
import type { DescriptionVocabulary } from '../descriptions/vocabulary';
import { Meter } from '../meter';
import { maximal } from '../subsumption';
import { minimalDifferences } from './differences';

/** A term of the rule, usually a variable, that new conditions may be about. */
export interface Anchor {
  readonly term: Term;
  readonly type: string;
}

interface ContrastedCases {
  readonly rule: Clause;
  readonly anchors: readonly Anchor[];
  /** The solutions of the rule's body for one case, and for the other. */
  readonly of: readonly Substitution[];
  readonly against: readonly Substitution[];
}

const MAX_CONDITIONS = 4;
const MOST_DIFFERENCES = 200;
/** The solutions from which differences are drawn. All of the other side's are guarded against. */
const SOLUTIONS_TRIED = 4;

/** A number matters for being above or below another, so an interval keeps only the end that tells. */
function loosened(
  description: Description,
  excludes: (description: Description) => boolean,
): Description {
  let { conditions } = description;
  conditions.forEach(({ relation, args }, index) => {
    args.forEach((arg, at) => {
      if (isObject(arg) || arg.kind !== 'range') return;
      const halves: Constraint[] = [
        { ...arg, high: { value: Infinity } },
        { ...arg, low: { value: -Infinity } },
      ];
      const wider = halves.map((half) =>
        conditions.with(index, { relation, args: conditions[index]!.args.with(at, half) }),
      );
      conditions =
        wider.find((each) => excludes({ head: description.head, conditions: each })) ?? conditions;
    });
  });
  return { head: description.head, conditions };
}

export function contrasts(
  vocabulary: DescriptionVocabulary,
  { rule, anchors, of, against }: ContrastedCases,
  meter: Meter,
) {
  const matcher = new Matcher(meter);
  const solutions = [...of.slice(0, SOLUTIONS_TRIED), ...against];
  const roots = solutions.map((solution) =>
    anchors.map(({ term, type }) => ({ term: substitute(term, solution), type })),
  );
  const { patterns, depth } = new PatternReader(vocabulary).readAll(roots, DEFAULT_DEPTH);
  const others = patterns.slice(-against.length);
  const excludes = (description: Description) =>
    !others.some((other) => matcher.covers(description, other));

  /** A fact that the rule's body already reads is left to the test on the variable that it binds. */
  function isInRule(
    { relation, args }: DescriptionLiteral,
    { objects }: CasePattern,
    solution: Substitution,
  ): boolean {
    return rule.body.filter(isCallable).some(
      (goal) =>
        goal.name === relation.name &&
        getArguments(goal).length === args.length &&
        getArguments(substitute(goal, solution)).every((term, at) => {
          const arg = args[at]!;
          return isObject(arg)
            ? equal(objects[arg]!.term, term)
            : isGround(term) && admits(arg, relation.scales[at]!.of(term));
        }),
    );
  }

  const found: Description[] = [];
  let complete = of.length <= SOLUTIONS_TRIED;
  const finished = unlessStopped(() => {
    patterns.slice(0, -against.length).forEach((whole, at) => {
      // Two anchors may be one object by chance, which must not be asked of the other case.
      const head = whole.head.map((object, place) =>
        whole.head.indexOf(object) === place ? object : whole.objects.length + place,
      );
      const pattern = {
        head,
        conditions: whole.conditions.filter((each) => !isInRule(each, whole, of[at]!)),
      };
      const differences = minimalDifferences(pattern, others, matcher, {
        maxSize: MAX_CONDITIONS,
        limit: MOST_DIFFERENCES,
      });
      complete &&= differences.complete;
      const linked = differences.covers.flatMap((cover) =>
        linkings(pattern, cover, depth, MAX_CONDITIONS),
      );
      found.push(...linked.map((indexes) => loosened(part(pattern, indexes), excludes)));
    });
    return true;
  });
  const unmetered = new Matcher(new Meter());
  const shortestFirst = found.toSorted((a, b) => a.conditions.length - b.conditions.length);
  const spelled = maximal(shortestFirst, (a, b) => unmetered.covers(a, b)).map((description) => {
    const termOf = (object: number) =>
      anchors[description.head.indexOf(object)]?.term ?? variable(`Object ${object}`);
    const goals = spellConditions(vocabulary, description, { termOf }).flatMap(
      (each) => each.goals,
    );
    return { size: description.conditions.length, goals };
  });
  return { found: spelled, complete: complete && finished === true };
}
