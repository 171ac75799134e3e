/** Decides whether a well-formed term is a clause, and says what is wrong if it is not. */
import { isCallable, LIST_CELL, type Callable, type Clause, type Term } from '../term';
import { argsIf, conjuncts, isAtom, flattenOperands } from '../terms';
import { GrammarMistake, translateGrammarRule } from './grammar';
import { excerpt } from './places';
import { writeTerm } from './write';

const CONTROL = new Set([',', ';', '|', '->', '*->']);
const NO_GOALS: readonly Term[] = [];

const shown = (term: Term) => excerpt(writeTerm(term));

/** `eye-colour(ann, blue)` parses, as a subtraction. */
function hyphenated(term: Term): string | undefined {
  if (!argsIf(term, '-', 2)) return undefined;
  const parts = flattenOperands(term, '-');
  const last = parts.at(-1)!;
  const words = parts.map((part) =>
    part === last && isCallable(part) ? part.name : writeTerm(part),
  );
  if (parts[0]!.kind !== 'atom' || !words.every((word) => /^[\p{L}\p{N}_]+$/u.test(word)))
    return undefined;
  const name = excerpt(words.join('-'));
  return `The hyphen in ${name} reads as a minus sign. Write ${name.replaceAll('-', '_')}, or '${name}' in quotes.`;
}

function headMistake(head: Callable): string | undefined {
  if (head.kind === 'atom' || head.args.length !== 2) return undefined;
  if (head.name === ',')
    return 'Facts are separated by full stops, not commas, and a rule has one conclusion before its :-.';
  if (CONTROL.has(head.name))
    return `A clause cannot conclude "${head.name}". Write a rule as: conclusion :- conditions.`;
  if (head.name === LIST_CELL)
    return 'A list cannot be a fact. Give it a name, as in items([a, b]).';
  if (head.name === '=>') return 'Rules with => are not supported. Write :- and a cut instead.';
  if (head.name === ':')
    return 'A rule is written with :- and no space inside it. Modules (name:) are not supported.';
  return hyphenated(head);
}

/** What keeps `body` from being called, if anything does. */
export function bodyMistake(body: Term): string | undefined {
  const stack = [body];
  for (let goal = stack.pop(); goal; goal = stack.pop()) {
    if (goal.kind === 'variable') continue;
    if (!isCallable(goal))
      return `${shown(goal)} is a value, not a condition. Compare it with something, or remove it.`;
    if (argsIf(goal, '=>', 2))
      return 'Prolog does not know => here. For "at least", write >= instead.';
    const inner = CONTROL.has(goal.name) ? argsIf(goal, goal.name, 2) : argsIf(goal, '\\+', 1);
    if (inner) stack.push(...inner.toReversed());
    const hyphen = hyphenated(goal);
    if (hyphen) return hyphen;
  }
  return undefined;
}

/** The clause that a term stands for, or a message. Grammar rules are translated. */
export function toClause(term: Term): Clause | string {
  const grammar = argsIf(term, '-->', 2);
  let rule: readonly [Term, Term] | undefined;
  try {
    rule = argsIf(grammar ? translateGrammarRule(...grammar) : term, ':-', 2);
  } catch (error) {
    if (error instanceof GrammarMistake) return error.message;
    throw error;
  }
  const written = rule ? rule[0] : term;
  const qualified = argsIf(written, ':', 2);
  const head = qualified && isAtom(qualified[0], 'user') ? qualified[1] : written;
  if (!isCallable(head)) {
    const what =
      head.kind === 'variable' ? 'a variable' : head.kind === 'string' ? 'a string' : 'a number';
    return `The clause ${shown(term)} starts with ${what}. Start it with a name in small letters, as in parent(ann, bob).`;
  }
  const mistake = headMistake(head) ?? (rule && bodyMistake(rule[1]));
  if (mistake) return mistake;
  return { head, body: !rule || isAtom(rule[1], 'true') ? NO_GOALS : conjuncts(rule[1]) };
}
