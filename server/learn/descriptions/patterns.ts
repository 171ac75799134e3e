/** Reads the pattern of a case: all that is known of the objects within a few links of it. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { writeTerm } from '@/server/logic/syntax/write';
import { getArguments, type Callable, type Term } from '@/server/logic/term';
import type { LearnerFinding } from '../method';
import type { LearningProblem } from '../task';
import { combinations } from './constraint';
import {
  conditionKey,
  type DescriptionLiteral,
  type Description,
  type TypedRelation,
} from './description';
import { DescriptionVocabulary } from './vocabulary';

interface PatternObject {
  readonly term: Term;
  readonly type: string;
}

export interface CasePattern extends Description {
  /** What each object is, by its number. */
  readonly objects: readonly PatternObject[];
}

export const DEFAULT_DEPTH = 3;

export const depthSetting = z
  .int()
  .min(0)
  .max(10)
  .default(DEFAULT_DEPTH)
  .describe('How many links from a case to follow: 1 reaches its parts, and 2 the parts of those.');

const keyOf = ({ term, type }: PatternObject) => JSON.stringify([type, writeTerm(term)]);

export class PatternReader {
  /** Cases often share objects, so each call is made once. */
  private readonly answers = new Map<string, (readonly Term[])[] | undefined>();

  constructor(private readonly vocabulary: DescriptionVocabulary) {}

  /**
   * Reads the pattern around some objects. Returns undefined if it would have more than
   * `LIMITS.patternFacts` facts.
   */
  read(roots: readonly PatternObject[], maxDepth: number): CasePattern | undefined {
    const objects: PatternObject[] = [];
    const numbers = new Map<string, number>();
    const conditions = new Map<string, DescriptionLiteral>();
    const add = (condition: DescriptionLiteral) => {
      const key = conditionKey(condition);
      if (!conditions.has(key)) conditions.set(key, condition);
    };
    const numberOf = (thing: PatternObject) => {
      const known = numbers.get(keyOf(thing));
      if (known !== undefined) return known;
      const number = objects.push(thing) - 1;
      numbers.set(keyOf(thing), number);
      const relation = this.vocabulary.identity(thing.type);
      if (relation) add({ relation, args: [number, relation.scales[1]!.of(thing.term)] });
      return number;
    };

    const head = roots.map(numberOf);
    // The round after the last brings in no object, only the facts among those already there.
    for (let depth = 1, done = 0; depth <= maxDepth + 1 && done < objects.length; depth++) {
      const calls = this.callsOn(objects, done);
      done = objects.length;
      for (const { relation, known } of calls) {
        const facts = this.lookUp(relation, known);
        if (!facts) return undefined;
        for (const fact of facts) {
          const things = fact.map((term, at) => ({ term, type: relation.types[at]! }));
          const isNew = (thing: PatternObject, at: number) =>
            !relation.scales[at] && !numbers.has(keyOf(thing));
          if (depth > maxDepth && things.some(isNew)) continue;
          add({
            relation,
            args: things.map((thing, at) => relation.scales[at]?.of(thing.term) ?? numberOf(thing)),
          });
        }
        if (conditions.size > LIMITS.patternFacts) return undefined;
      }
    }
    return { head, conditions: [...conditions.values()], objects };
  }

  /** The patterns of all the cases, at the greatest depth at which each is within the limit. */
  readAll(
    cases: readonly (readonly PatternObject[])[],
    maxDepth: number,
  ): { patterns: CasePattern[]; depth: number } {
    for (let depth = maxDepth; ; depth--) {
      const patterns: CasePattern[] = [];
      for (const roots of cases) {
        const pattern = this.read(roots, depth);
        if (!pattern) break;
        patterns.push(pattern);
      }
      if (patterns.length === cases.length) return { patterns, depth };
      if (depth > 0) continue;
      const name = cases[patterns.length]!.map(({ term }) => writeTerm(term)).join(', ');
      const message = `More than ${LIMITS.patternFacts} facts are about ${name}, which is too many to compare as a structure. Name fewer predicates in the bias, or use the method auto.`;
      throw new PrecedentError('gave-up', message);
    }
  }

  rootsOf(instance: Callable): PatternObject[] {
    return getArguments(instance).map((term, at) => ({
      term,
      type: this.vocabulary.language.headTypes[at]!,
    }));
  }

  /** Each call whose inputs are among the objects, and not all among the first `done`. */
  private callsOn(objects: readonly PatternObject[], done: number) {
    const ofType = (type: string) =>
      objects.flatMap((object, number) => (object.type === type ? number : []));
    return this.vocabulary.relations.flatMap((relation) =>
      relation.inputs.flatMap((positions) =>
        combinations(positions.map((at) => ofType(relation.types[at]!)))
          .filter((chosen) => chosen.some((number) => number >= done))
          .map((chosen) => ({
            relation,
            known: relation.types.map(
              (_, at) => objects[chosen[positions.indexOf(at)] ?? -1]?.term,
            ),
          })),
      ),
    );
  }

  private lookUp(relation: TypedRelation, known: readonly (Term | undefined)[]) {
    const key = JSON.stringify([relation.name, known.map((term) => term && writeTerm(term))]);
    if (!this.answers.has(key))
      this.answers.set(key, this.vocabulary.lookUp(relation, known, LIMITS.patternFacts));
    return this.answers.get(key);
  }
}

export interface CasePatterns {
  readonly vocabulary: DescriptionVocabulary;
  /** The pattern of each example. */
  readonly patterns: readonly CasePattern[];
  /** The depth to which they were read, which may be less than was asked for. */
  readonly depth: number;
  readonly findings: readonly LearnerFinding[];
  readonly read: (instance: Callable) => CasePattern | undefined;
}

export function readCases(task: LearningProblem, maxDepth: number): CasePatterns {
  const vocabulary = new DescriptionVocabulary(task);
  const reader = new PatternReader(vocabulary);
  const { patterns, depth } = reader.readAll(
    task.examples.map(({ instance }) => reader.rootsOf(instance)),
    maxDepth,
  );
  const shallow = {
    kind: 'depth-reduced',
    message: `Only the objects within ${depth} ${depth === 1 ? 'link' : 'links'} of a case were looked at, because with more some case has over ${LIMITS.patternFacts} facts.`,
  };
  return {
    vocabulary,
    patterns,
    depth,
    findings: [...vocabulary.findings(), ...(depth < maxDepth ? [shallow] : [])],
    read: (instance) => reader.read(reader.rootsOf(instance), depth),
  };
}
