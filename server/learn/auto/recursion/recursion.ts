import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { Prover } from '@/server/logic/solve';
import type { Clause } from '@/server/logic/term';
import { BitSet } from '../../coverage/bit-set';
import type { Coverage } from '../../coverage/coverage';
import type { Language } from '../../coverage/language';
import { constantArgument, type Literal } from '../../coverage/literal';
import type { LearnedRule } from '../../method';
import type { ClassProblem, CandidateRuleSet } from '../rule-sets/rule-set';
import { isConvincing, merit } from '../rule-sets/criteria';
import { writeRule } from '../write-rule';
import type { Body } from './bodies';
import { ProgramSearch } from './programs';
import { listRecursionProblems, type RecursionProblem } from './problem';

interface Recursive {
  readonly rules: readonly LearnedRule[];
  readonly tabled: boolean;
  /** The whole program as one rule, to compare it with others. */
  readonly set: CandidateRuleSet;
}

/** How many of the best programs are run on all the examples. */
const FINALISTS = 4;
/** Where nobody asked for recursion, only its commonest forms are looked for. */
const UNASKED = { arity: 3, conditionsOverFacts: 3 };
const LONGER_IF_ASKED = 4;
const LONGER_IF_UNASKED = 2;

/** A recursive program that describes the examples better than `rival`, if one is found within `steps`. */
export function searchRecursion(
  problem: ClassProblem,
  language: Language,
  rival: CandidateRuleSet,
  limits: { steps: number; maxConditions: number; seed: number },
): Recursive | undefined {
  const { coverage } = problem;
  const { meter } = coverage;
  const isAsked = coverage.task.bias.recursion === true;
  if (!isAsked && coverage.head.length > UNASKED.arity) return undefined;
  const settings = listRecursionProblems(coverage, language, limits.seed);
  const steps = limits.steps * (isAsked ? 1 : unaskedShare(language, rival));
  let best: Recursive | undefined;
  for (const setting of settings) {
    const end = meter.steps + steps / settings.length;
    const search = new ProgramSearch(
      coverage,
      setting,
      problem.weight,
      () => meter.steps > end || meter.stopped !== undefined,
    );
    const longest = Math.min(
      limits.maxConditions,
      isAsked || !setting.isFinite ? Infinity : UNASKED.conditionsOverFacts,
    );
    const ceiling = isConvincing(rival) ? rival.ruleBits / problem.weight : Infinity;
    for (const { bases, steps: calls, isCyclic, bits } of search
      .run(longest, ceiling)
      .slice(0, FINALISTS)) {
      const rules = [...bases, ...calls].map((body) =>
        writeRule(coverage, literalsOf(coverage, setting, body)),
      );
      const set = setOfProgram(
        problem,
        rules.map(({ clause }) => clause),
        bits,
        isCyclic,
      );
      if (
        set &&
        set.positives > set.negatives &&
        (best ? merit(set) < merit(best.set) : beats(set, rival))
      )
        best = { rules, tabled: isCyclic, set };
    }
    if (best?.set.errors === 0) break;
  }
  return best;
}

/**
 * Only a shorter program can beat convincing rules, and short ones are met early. Otherwise a
 * concept over lists is likelier than any other to need recursion.
 */
function unaskedShare({ headTypes }: Language, rival: CandidateRuleSet): number {
  if (isConvincing(rival)) return 1 / 8;
  return headTypes.includes('list') ? 4 : 1;
}

/**
 * With few examples, any program is longer than their labels, and rules that fit by accident are
 * short. A flawless program is then the likelier one, unless it is far longer than a flawless rival.
 */
function beats(program: CandidateRuleSet, rival: CandidateRuleSet): boolean {
  if (merit(program) < merit(rival)) return true;
  if (program.errors > 0 || isConvincing(rival)) return false;
  const allowance = program.problem.coverage.task.bias.recursion
    ? LONGER_IF_ASKED
    : LONGER_IF_UNASKED;
  return rival.errors > 0 || program.ruleBits < allowance * rival.ruleBits;
}

/** Runs a program in the prover itself. Undefined if it raises an error or does not end. */
export function setOfProgram(
  problem: ClassProblem,
  clauses: readonly Clause[],
  bits: number,
  tabled = false,
): CandidateRuleSet | undefined {
  const { task, knowledge, meter } = problem.coverage;
  const builder = knowledge.sourceBuilder();
  clauses.forEach((clause) => builder.add(clause));
  const prover = new Prover(
    knowledge
      .withoutClauses([task.target])
      .withSource(builder.build({ tabled: tabled ? [task.target] : [] })),
  );
  const covers = new BitSet(task.examples.length);
  try {
    for (const [example, { instance }] of task.examples.entries()) {
      const answer = prover.holds(instance, { budget: LIMITS.learningCallSteps });
      if (answer === 'gave-up') return undefined;
      if (answer === 'yes') covers.add(example);
    }
  } catch (error) {
    if (isPrecedentError(error)) return undefined;
    throw error;
  } finally {
    meter.spend(prover.steps);
  }
  return problem.setOf([{ conditions: [], key: '', bits, covers }]);
}

/** The goals in the order in which the interpreter ran them, over the head's own variables. */
function literalsOf(
  coverage: Coverage,
  { outputPosition, signature }: RecursionProblem,
  { goals, output }: Body,
): Literal[] {
  const width = coverage.head.length;
  const positions = [...coverage.head.keys()].filter((position) => position !== outputPosition);
  const isInput = (variable: number) => variable < signature.inputs.length;
  const numberOf = (variable: number) =>
    isInput(variable)
      ? positions[variable]!
      : variable === output
        ? outputPosition!
        : width + variable;
  const stage = ({ operation, isAfter }: Body['goals'][number]) =>
    isAfter ? 2 : operation.relation ? 0 : 1;
  const literals = goals
    .toSorted((a, b) => stage(a) - stage(b))
    .map(({ operation: { relation, constant }, args }) => ({
      relation: relation ?? coverage.relation(coverage.task.target),
      args: [
        ...args.map(numberOf),
        ...(constant === undefined ? [] : [constantArgument(constant)]),
      ],
      negated: false,
    }));
  if (output === undefined || !isInput(output)) return literals;
  return [
    {
      relation: coverage.relation('=/2'),
      args: [numberOf(output), outputPosition!],
      negated: false,
    },
    ...literals,
  ];
}
