import type { Command } from 'commander';
import { PrecedentError } from '../../errors';
import { LIMITS } from '../../limits';
import { walkProof, type Proof } from '../../logic/proofs/proof';
import { solve, type Solution } from '../../logic/solve';
import { readGoal } from '../../logic/syntax/read';
import { writeTerm, type WriteOptions } from '../../logic/syntax/write';
import { EXIT } from '../exit';
import { loadKnowledge } from '../knowledge';
import { wholeNumber } from '../options';
import { print, say } from '../output';

interface Options {
  goal: string;
  limit?: number;
  budget: number;
  memory: number;
  proof?: boolean;
  json?: boolean;
}

const MEGABYTE = 2 ** 20;
/** A proof repeats its terms at every level, so each of its goals is cut short. */
const GOAL_CHARACTERS = 1000;
/**
 * Deeper steps are not indented further, since the spaces would grow with the square of the depth.
 */
const DEEPEST_INDENT = 40;
/** The priority of the right side of `=`. */
const VALUE_PRIORITY = 699;

export function define(command: Command): void {
  command
    .argument('<files...>', 'Prolog files of facts and rules; - is standard input')
    .requiredOption('-g, --goal <goal>', 'what to ask, as in "parent(ann, Child)"')
    .option('--limit <n>', 'stop after this many solutions', wholeNumber(1))
    .option(
      '--budget <steps>',
      'give up after this many steps',
      wholeNumber(1),
      LIMITS.commandQuerySteps,
    )
    .option(
      '--memory <megabytes>',
      'give up if the search needs more memory',
      wholeNumber(1, LIMITS.largestQueryMemory / MEGABYTE),
      LIMITS.queryMemory / MEGABYTE,
    )
    .option('--proof', 'show the proof of each solution')
    .option('--json', 'one line of JSON for each solution')
    .action(query);
}

function query(files: string[], options: Options): void {
  const knowledge = loadKnowledge(files);
  const { operators } = knowledge;
  const goal = readGoal(options.goal, { file: '--goal', operators });
  const { budget, limit = Infinity, proof: proofs } = options;
  const search = solve(knowledge, goal, {
    budget,
    memory: options.memory * MEGABYTE,
    proofs,
    only: (name) => !name.startsWith('_'),
  });
  const show = options.json ? printJson : printPlain;
  let count = 0;
  for (const solution of search) {
    show(solution, { operators, numberVars: true });
    if (++count === limit) break;
  }
  if (search.gaveUp) throw new PrecedentError('gave-up', search.gaveUp.message);
  if (count > 0) return;
  say('No solution.');
  process.exitCode = EXIT.no;
}

function valuesOf({ bindings }: Solution, style: WriteOptions): [name: string, value: string][] {
  return [...bindings].map(([name, value]) => [name, writeTerm(value, style)]);
}

/** The steps of a proof as text, as many as are printed. */
function* printedSteps(proof: Proof, style: WriteOptions) {
  let printed = 0;
  for (const { step, depth } of walkProof(proof)) {
    if (++printed > LIMITS.proofStepsPrinted) {
      return say(
        `Only the first ${LIMITS.proofStepsPrinted} of this proof's ${proof.size} steps are shown.`,
      );
    }
    const { kind, place } = step;
    yield {
      kind,
      depth,
      place,
      goal: writeTerm(step.goal, { ...style, maxLength: GOAL_CHARACTERS }),
    };
  }
}

function printPlain(solution: Solution, style: WriteOptions): void {
  const values = valuesOf(solution, { ...style, priority: VALUE_PRIORITY });
  print(values.map(([name, value]) => `${name} = ${value}`).join(', ') || 'true');
  if (!solution.proof) return;
  for (const { goal, depth, kind, place } of printedSteps(solution.proof, style)) {
    const origin = place ? `  % ${kind} at ${place.file}:${place.line}` : '';
    print('  '.repeat(1 + Math.min(depth, DEEPEST_INDENT)) + goal + origin);
  }
}

function printJson(solution: Solution, style: WriteOptions): void {
  const bindings = JSON.stringify(Object.fromEntries(valuesOf(solution, style)));
  const proof = solution.proof ? `,"proof":${proofJson(solution.proof, style)}` : '';
  print(`{"bindings":${bindings}${proof}}`);
}

/**
 * Writes a proof as JSON step by step, because `JSON.stringify` would overflow the stack on a deep
 * one.
 */
function proofJson(proof: Proof, style: WriteOptions): string {
  let json = '';
  let open = 0;
  for (const { goal, kind, depth, place } of printedSteps(proof, style)) {
    if (open > depth) json += `${']}'.repeat(open - depth)},`;
    json += JSON.stringify({
      goal,
      kind,
      file: place?.file,
      line: place?.line,
      children: [],
    }).slice(0, -2);
    open = depth + 1;
  }
  return json + ']}'.repeat(open);
}
