/**
 * Explanation-based generalisation: the most general rule that a proof supports.
 *
 * The rule is sound. Whatever it proves about ground arguments, the basic rules prove too; and if
 * the query is given, that also holds for calls that leave the same arguments open as it did.
 */
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import type { Knowledge } from '../knowledge';
import { negation } from '../knowledge/body';
import type { SourceRule } from '../knowledge/source';
import { isAnonymous } from '../syntax/write';
import {
  getArguments,
  callable,
  compound,
  isCallable,
  getPredicate,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '../term';
import {
  argsIf,
  conjunction,
  countVariables,
  equal,
  isGround,
  letterName,
  match,
  substitute,
  unify,
} from '../terms';
import { recurse, type Recursion } from '../trampoline';
import { baseName, type GeneralTerms } from './general-terms';
import { walkProof, type Proof } from './proof';
import { ProofUnfolder, type UnfoldedStep } from './unfolding';

interface GeneraliseOptions {
  /** Predicates at which to stop, beside those that facts alone define. */
  readonly operational?: Iterable<string>;
  /** The query as it was asked. Without it, every argument is taken to have been given. */
  readonly query?: Term;
}

/** The proof with general goals, cut off at the operational ones. */
interface GeneralStep {
  /** A step that was unfolded is a `rule`, and an operational one a `fact`. All but rules are conditions. */
  readonly kind: Proof['kind'];
  readonly goal: Term;
  readonly rule?: SourceRule;
  readonly children: readonly GeneralStep[];
}

export interface Generalisation {
  readonly clause: Clause;
  /** The value of each variable in this proof. One that was left unbound has none. */
  readonly bindings: Map<string, Term>;
  readonly tree: GeneralStep;
}

export function generalise(
  knowledge: Knowledge,
  proof: Proof,
  { operational = [], query }: GeneraliseOptions = {},
): Generalisation {
  const specific = refuseUnfit(proof);
  const marked = new Set(operational);
  const unfolding = new ProofUnfolder(
    knowledge,
    (predicate) => marked.has(predicate) || isLexical(knowledge, predicate),
  );
  const { terms } = unfolding;

  const rename = terms.renamer();
  const parameters = getArguments(specific).map((_, position) => rename(variable(`_${position}`)));
  const asked =
    query && isCallable(query) && getPredicate(query) === getPredicate(specific)
      ? getArguments(query)
      : [];
  parameters.forEach((parameter, position) => {
    if (isGround(asked[position] ?? getArguments(specific)[position]!)) terms.markKnown(parameter);
  });
  const drafts: UnfoldedStep[] = [];
  recurse(unfolding.unfold(callable(specific.name, parameters), proof, drafts));

  const resolved = new Map<Term, Term>();
  const resolve = (term: Term) => terms.resolve(term, resolved);
  const steps: GeneralStep[] = [];
  recurse(finish(drafts[0]!, resolve, steps));
  const goalsOf = (tree: GeneralStep) => [...walkProof(tree)].map(({ step }) => step);
  const conditionsOf = (tree: GeneralStep) =>
    goalsOf(tree)
      .filter((step) => step.kind !== 'rule')
      .map((step) => step.goal);

  const names = readableNames(terms, [steps[0]!.goal, ...conditionsOf(steps[0]!)]);
  const named: GeneralStep[] = [];
  recurse(finish(steps[0]!, (term) => substitute(term, names), named));
  const tree = named[0]!;

  const bindings = new Map<string, Term>();
  for (const [general, instance] of unfolding.instances) {
    for (const [name, value] of match(substitute(resolve(general), names), instance) ?? []) {
      if (value.kind !== 'variable') bindings.set(name, value);
    }
  }
  return { clause: { head: tree.goal as Callable, body: conditionsOf(tree) }, bindings, tree };
}

function refuseUnfit({ kind, goal, size }: Proof): Callable {
  if (size > LIMITS.generalisedSteps) {
    const message = `This proof has ${size} steps, and a rule can be made from at most ${LIMITS.generalisedSteps}. Start from a smaller case.`;
    throw new PrecedentError('too-large', message);
  }
  if ((kind === 'rule' || kind === 'fact') && isCallable(goal)) return goal;
  throw new PrecedentError(
    'bad-input',
    'Only the proof of one goal, by the knowledge itself, can be made into a rule.',
  );
}

/**
 * Whether facts alone define a predicate. A grammar rule of words only, such as `noun --> [man]`,
 * counts as a fact.
 */
function isLexical(knowledge: Knowledge, predicate: string): boolean {
  return knowledge.rules(predicate).every(({ body }) => body.every((goal) => argsIf(goal, '=', 2)));
}

function* finish(
  draft: Omit<UnfoldedStep, 'children'> & Pick<GeneralStep, 'children'>,
  resolve: (term: Term) => Term,
  into: GeneralStep[],
): Recursion {
  const { rule, guard } = draft;
  const goal = guard ? simplified(guard, resolve) : resolve(draft.goal);
  if (!goal) return;
  const children: GeneralStep[] = [];
  into.push({
    kind: argsIf(goal, '\\=', 2) ? 'builtin' : draft.kind,
    goal,
    ...(rule && { rule }),
    children,
  });
  for (const child of draft.children) yield finish(child, resolve, children);
}

/**
 * Simplifies a guard once all bindings are known. Returns undefined if its equations can never
 * hold.
 */
function simplified(
  { equations, conditions }: NonNullable<UnfoldedStep['guard']>,
  resolve: (term: Term) => Term,
): Term | undefined {
  const open = equations
    .map(([a, b]) => [resolve(a), resolve(b)] as const)
    .filter(([a, b]) => !equal(a, b));
  if (open.some(([a, b]) => !unify(a, b))) return undefined;
  if (open.length === 1 && conditions.length === 0) return compound('\\=', open[0]!);
  return negation(
    conjunction([...open.map((pair) => compound('=', pair)), ...conditions.map(resolve)]),
  );
}

/** Each variable gets the name that it has in the highest clause that names it. */
function readableNames(terms: GeneralTerms, clause: readonly Term[]): Map<string, Term> {
  const occurrences = countVariables(clause);
  const wanted = new Map<string, string | undefined>(
    [...occurrences.keys()].map((name) => [name, undefined]),
  );
  for (const name of terms.names) {
    const final = terms.follow(variable(name));
    if (final.kind !== 'variable') continue;
    const base = baseName(name);
    const isNamed = !isAnonymous(base) && !base.startsWith('$');
    wanted.set(final.name, wanted.get(final.name) ?? (isNamed ? base : undefined));
  }

  const reserved = new Set(wanted.values());
  const names = new Map<string, Term>();
  const given = new Set<string | undefined>();
  const counters = new Map<string, number>();
  for (const [name, base] of wanted) {
    const stem = base ?? ((occurrences.get(name) ?? 0) > 1 ? '' : '_');
    let chosen = base;
    while (chosen === undefined || given.has(chosen) || (chosen !== base && reserved.has(chosen))) {
      const count = counters.get(stem) ?? 0;
      counters.set(stem, count + 1);
      chosen = stem === '' ? letterName(count) : `${stem}${count + (stem === '_' ? 1 : 2)}`;
    }
    given.add(chosen);
    names.set(name, variable(chosen));
  }
  return names;
}
