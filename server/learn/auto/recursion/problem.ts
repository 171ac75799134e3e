/** A task as the search for recursive programs sees it: operations, and a sample of examples. */
import type { Value } from '@/server/logic/facts/value';
import { EMPTY_LIST, integer } from '@/server/logic/term';
import { subterms } from '@/server/logic/terms';
import type { Mode } from '../../bias';
import type { Coverage } from '../../coverage/coverage';
import type { Language } from '../../coverage/language';
import { seededRandom, shuffled } from '../../random';
import { listModes } from '../refinements/vocabulary';
import type { BodyOperation, Signature } from './bodies';
import { HOLDS } from './interpreter';

export interface SampleCase {
  readonly inputs: readonly Value[];
  readonly output: Value;
}

export interface RecursionProblem {
  readonly signature: Signature;
  /** The argument of the head that is computed from the others, if one is. */
  readonly outputPosition: number | undefined;
  /**
   * Whether no two positive examples have the same inputs. Then any other output counts against a
   * program.
   */
  readonly isFunction: boolean;
  readonly operations: readonly BodyOperation[];
  /** The sample of examples, with the smallest ones first. */
  readonly positives: readonly SampleCase[];
  readonly negatives: readonly SampleCase[];
  /** Small positives, of which a recursive clause must prove one to be tried on the rest. */
  readonly trial: readonly SampleCase[];
  /** A recursion deeper than this is taken never to end. */
  readonly depth: number;
  /**
   * A recursion that builds a term larger than this is also taken never to end, since terms can
   * double at each call.
   */
  readonly isOversized: (value: Value) => boolean;
  /** Whether only facts are called. Then there are finitely many calls, and tabling ends them. */
  readonly isFinite: boolean;
}

const SAMPLE = 50;
export const TRIAL = 6;
/** The very smallest may all be base cases, so the trial takes only so many of one size. */
const TRIAL_OF_ONE_SIZE = 2;
const DEEPEST = 500;
const MOST_GROWTH = 4;

/** The ways of reading the head that are worth a search: as declared, or as a function and as a test. */
export function listRecursionProblems(
  coverage: Coverage,
  language: Language,
  seed: number,
): RecursionProblem[] {
  const { bias, target } = coverage.task;
  const declared = language.headRoles.lastIndexOf('output');
  const isDeclared = bias.directions.has(target) || bias.headModes.length > 0;
  const last = coverage.head.length - 1;
  const positions =
    isDeclared || last < 1 ? [declared < 0 ? undefined : declared] : [last, undefined];
  const settings = positions.map((position) => settingOf(coverage, language, position, seed));
  return settings
    .filter(
      ({ outputPosition, isFunction, isFinite }) =>
        isDeclared || outputPosition === undefined || (isFunction && !isFinite),
    )
    .filter(canDescend);
}

function settingOf(
  coverage: Coverage,
  language: Language,
  outputPosition: number | undefined,
  seed: number,
): RecursionProblem {
  const { headTypes } = language;
  const isInput = (_: unknown, position: number) => position !== outputPosition;
  const caseOf = (example: number): SampleCase => ({
    inputs: coverage.head.filter(isInput).map((column) => column[example]!),
    output: outputPosition === undefined ? HOLDS : coverage.head[outputPosition]![example]!,
  });
  const sizeOf = (example: number) =>
    [...subterms(coverage.task.examples[example]!.instance)].reduce(
      (sum, term) => sum + 1 + (term.kind === 'integer' ? Math.abs(Number(term.value)) / 100 : 0),
      0,
    );
  const sample = (examples: Int32Array) =>
    shuffled(seededRandom(seed), [...examples])
      .slice(0, SAMPLE)
      .sort((a, b) => sizeOf(a) - sizeOf(b));
  const [positives, negatives] = [
    sample(coverage.positives.members()),
    sample(coverage.negatives.members()),
  ];

  const outputs = new Map<string, Value>();
  const isFunction =
    outputPosition !== undefined &&
    [...coverage.positives.members()].map(caseOf).every(({ inputs, output }) => {
      const known = outputs.get(inputs.join()) ?? output;
      outputs.set(inputs.join(), output);
      return known === output;
    });
  const operations = operationsOf(coverage, language, outputPosition);
  const isFinite = operations.every(
    ({ relation, isOutput }) => !relation || relation.facts || !isOutput.includes(true),
  );
  let [mostParts, highest] = [0, 0];
  for (const example of [...positives, ...negatives]) {
    const terms = [...subterms(coverage.task.examples[example]!.instance)];
    mostParts = Math.max(mostParts, terms.length);
    for (const term of terms)
      if (term.kind === 'integer') highest = Math.max(highest, Math.abs(Number(term.value)));
  }
  return {
    signature: { inputs: headTypes.filter(isInput), output: headTypes[outputPosition ?? -1] },
    outputPosition,
    isFunction,
    operations,
    positives: positives.map(caseOf),
    negatives: negatives.map(caseOf),
    trial: (isFinite ? positives : trialOf(coverage, positives)).map(caseOf),
    depth: isFinite ? DEEPEST : Math.min(DEEPEST, 10 + Math.max(mostParts, highest)),
    isOversized: (value) => !isFinite && coverage.values.size(value) > MOST_GROWTH * mostParts,
    isFinite,
  };
}

function trialOf({ task }: Coverage, positives: readonly number[]): number[] {
  const sizes = positives.map((example) => [...subterms(task.examples[example]!.instance)].length);
  const isEarly = (at: number) =>
    sizes.slice(0, at).filter((size) => size === sizes[at]).length < TRIAL_OF_ONE_SIZE;
  return [
    ...positives.filter((_, at) => isEarly(at)),
    ...positives.filter((_, at) => !isEarly(at)),
  ].slice(0, TRIAL);
}

function operationsOf(
  coverage: Coverage,
  language: Language,
  outputPosition: number | undefined,
): BodyOperation[] {
  const isPlain = ({ args, negated }: Mode) =>
    !negated && args.every(({ role }) => role === 'input' || role === 'output');
  const modes = [...language.modes, ...listModes(language)].filter(isPlain);
  const bits = Math.log2(new Set(modes.map(({ predicate }) => predicate)).size + 2);
  const operations = modes.map(({ predicate, args }): BodyOperation => {
    const relation = coverage.relation(predicate);
    const namesConstant =
      relation.arity === 1 &&
      relation.facts?.size === 1 &&
      args[0]!.type === language.headTypes[outputPosition ?? -1];
    return {
      relation,
      types: args.map(({ type }) => type),
      isOutput: args.map(({ role }) => role === 'output' || namesConstant),
      bits,
    };
  });
  const call = {
    types: language.headTypes,
    isOutput: language.headTypes.map((_, at) => at === outputPosition),
    bits,
  };
  if (language.declared !== 'nothing') return [...operations, call];
  const ends = [...new Set(language.headTypes)].flatMap((type) => {
    const terms =
      type === 'list' ? [EMPTY_LIST] : language.numeric.has(type) ? [integer(0), integer(1)] : [];
    const isOutput = [type === language.headTypes[outputPosition ?? -1]];
    return terms.map((term) => ({
      relation: coverage.relation('=/2'),
      types: [type],
      isOutput,
      constant: coverage.values.id(term),
      bits,
    }));
  });
  return [...operations, ...ends, call];
}

/** Whether some input of the head leads to another value of its own type. */
function canDescend({ signature, operations }: RecursionProblem): boolean {
  return signature.inputs.some((start) => {
    const reached = new Set<string>();
    for (let size = -1; size < reached.size;) {
      size = reached.size;
      for (const { relation, types, isOutput } of operations) {
        const follows =
          relation &&
          types.some((type, at) => !isOutput[at] && (type === start || reached.has(type)));
        if (follows) types.forEach((type, at) => isOutput[at] && reached.add(type));
      }
    }
    return reached.has(start);
  });
}
