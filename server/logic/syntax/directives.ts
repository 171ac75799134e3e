import { LIMITS } from '@/server/limits';
import { getArguments, isCallable, getPredicate, splitPredicate, type Term } from '../term';
import { argsIf, conjuncts, isAtom, listItems } from '../terms';
import { MAX_PRIORITY, OPERATOR_TYPES, type OperatorDeclaration } from './operators';
import type { Dialect } from './parser';

const DOUBLE_QUOTES = ['string', 'codes', 'chars', 'atom'] as const;

/** Directives that are obeyed, or that change nothing where all knowledge is one program. */
const ACCEPTED = new Set([
  'table/1',
  'dynamic/1',
  'discontiguous/1',
  'multifile/1',
  'op/3',
  'module/2',
  'meta_predicate/1',
  'set_prolog_flag/2',
  'style_check/1',
  'encoding/1',
]);
const LOADERS = new Set([
  'use_module/1',
  'use_module/2',
  'ensure_loaded/1',
  'consult/1',
  'include/1',
  '[|]/2',
]);
const DIRECTIVE_NAMES = new Set([...ACCEPTED, ...LOADERS].map((one) => splitPredicate(one).name));

/** Opens a section, up to `:- endif`, that defines our built-ins for other Prologs. We skip it. */
export const IN_OTHER_PROLOGS = 'if(\\+ current_prolog_flag(dialect, precedent))';

export function opensSectionForOthers(directive: Term): boolean {
  const test = argsIf(directive, 'if', 1)?.[0];
  const denied = test && argsIf(test, '\\+', 1)?.[0];
  const flag = denied && argsIf(denied, 'current_prolog_flag', 2);
  return flag !== undefined && isAtom(flag[0], 'dialect') && isAtom(flag[1], 'precedent');
}

/** Whether a fact was surely meant as a directive. */
export function looksLikeDirective(fact: Term): boolean {
  if (fact.kind !== 'compound' || !DIRECTIVE_NAMES.has(fact.name)) return false;
  if (!ACCEPTED.has(getPredicate(fact)) && !LOADERS.has(getPredicate(fact))) return false;
  const [first, second] = fact.args;
  if (fact.name === 'op') return OPERATOR_TYPES.some((type) => second && isAtom(second, type));
  if (fact.name === 'module') return second !== undefined && listItems(second) !== undefined;
  // A fact such as `table(t1)` may simply be about tables, so the name alone is not enough.
  return first?.kind === 'compound' || fact.name.includes('_');
}

/** Why a directive has no effect, unless it is one of those that are accepted. */
export function whyIgnored(goal: Term): string | undefined {
  const predicate = isCallable(goal) ? getPredicate(goal) : '';
  if (ACCEPTED.has(predicate)) return undefined;
  if (!isCallable(goal) || !LOADERS.has(predicate)) {
    return 'This directive is not run: loading a program only reads its facts and rules.';
  }
  if (argsIf(getArguments(goal)[0]!, 'library', 1)) return undefined;
  return 'Other files are not loaded from here. Add that file to the knowledge as well.';
}

/** The predicates, as `name/arity`, that a `table` or `dynamic` directive lists. */
export function declaredPredicates(specification: Term): string[] | undefined {
  const predicates: string[] = [];
  const stack = [specification];
  for (let term = stack.pop(); term; term = stack.pop()) {
    const parts = argsIf(term, ',', 2) ?? listItems(term) ?? argsIf(term, 'as', 2)?.slice(0, 1);
    if (parts) {
      for (const part of parts.toReversed()) stack.push(part);
      continue;
    }
    const grammar = argsIf(term, '//', 2);
    const [qualified, arity] = grammar ?? argsIf(term, '/', 2) ?? argsIf(term, ':', 2) ?? [];
    if (argsIf(term, ':', 2) && arity) stack.push(arity);
    else if (qualified?.kind !== 'atom' || arity?.kind !== 'integer' || arity.value < 0)
      return undefined;
    else predicates.push(`${qualified.name}/${Number(arity.value) + (grammar ? 2 : 0)}`);
  }
  return predicates;
}

/** Says what is wrong with a list of predicates that `declaredPredicates` cannot read. */
export function adviseOnDeclaration(directive: string, specification: Term): string {
  const moded = conjuncts(argsIf(specification, 'as', 2)?.[0] ?? specification).find(
    (part) => part.kind === 'compound' && /^\p{Ll}/u.test(part.name) && part.name !== 'as',
  );
  if (directive !== 'table' || !moded || !isCallable(moded))
    return `List each predicate with its arity, as in :- ${directive} path/2.`;
  return `Tabling has no modes here, such as min or max. Write :- table ${getPredicate(moded)}. to keep every answer, and pick the best with aggregate_all/3.`;
}

function operatorDeclarations([priority, type, names]: readonly [Term, Term, Term]):
  OperatorDeclaration[] | string {
  if (priority.kind !== 'integer' || priority.value < 0 || priority.value > MAX_PRIORITY) {
    return `An operator's priority is a whole number from 0 to ${MAX_PRIORITY}.`;
  }
  const known = OPERATOR_TYPES.find((candidate) => isAtom(type, candidate));
  if (!known) return `An operator's type is one of ${OPERATOR_TYPES.join(', ')}.`;
  const declarations: OperatorDeclaration[] = [];
  for (const name of listItems(names) ?? [names]) {
    if (name.kind !== 'atom') return 'The last argument of op/3 is a name or a list of names.';
    if ([',', '|', '[]', '{}'].includes(name.name)) return `"${name.name}" cannot be redefined.`;
    declarations.push([Number(priority.value), known, name.name]);
  }
  return declarations;
}

/** Obeys the directives that change how the rest of a text reads. Returns a refusal, if any. */
export function applyDirective(directive: Term, dialect: Dialect): string | undefined {
  const goals = conjuncts(directive).flatMap((goal) => {
    const exported = argsIf(goal, 'module', 2)?.[1];
    return (exported && listItems(exported)) ?? [goal];
  });
  for (const goal of goals) {
    const flag = argsIf(goal, 'set_prolog_flag', 2);
    if (flag && isAtom(flag[0], 'double_quotes')) {
      const value = DOUBLE_QUOTES.find((candidate) => isAtom(flag[1], candidate));
      if (!value) return `double_quotes is one of ${DOUBLE_QUOTES.join(', ')}.`;
      dialect.doubleQuotes = value;
    }
    const operator = argsIf(goal, 'op', 3);
    const declarations = operator && operatorDeclarations(operator);
    if (typeof declarations === 'string') return declarations;
    if (
      declarations &&
      dialect.operators.declared.length + declarations.length > LIMITS.operators
    ) {
      return `At most ${LIMITS.operators} operators may be declared.`;
    }
    if (declarations) dialect.operators = dialect.operators.with(declarations);
  }
  return undefined;
}
