/** Translates grammar rules (`-->`) into clauses with two more arguments. */
import {
  getArguments,
  compound,
  integer,
  LIST_CELL,
  list,
  variable,
  type Term,
  type Variable,
} from '../term';
import { argsIf, isAtom, listItems, listVariables } from '../terms';

/** A grammar rule that cannot be translated; the message says why. */
export class GrammarMistake extends Error {}

/** Names that none of `terms` uses: S0, S1, ... */
function freshVariables(terms: readonly Term[]): () => Variable {
  const taken = new Set(listVariables(terms));
  let count = 0;
  return () => {
    while (taken.has(`S${count}`)) count++;
    return variable(`S${count++}`);
  };
}

const unifies = (a: Term, b: Term) => compound('=', [a, b]);
const both = (a: Term, b: Term) => compound(',', [a, b]);

function terminals(term: Term): Term[] | undefined {
  if (term.kind === 'string') return [...term.value].map((one) => integer(one.codePointAt(0)!));
  const items = listItems(term);
  if (!items && argsIf(term, LIST_CELL, 2)) {
    throw new GrammarMistake(
      'A list of words in a grammar rule must be complete, with no | in it.',
    );
  }
  return items;
}

function nonTerminal(term: Term, from: Term, to: Term): Term {
  if (term.kind !== 'atom' && term.kind !== 'compound') {
    throw new GrammarMistake(
      'A grammar rule is made of names and of lists of words, as in a --> [the], b.',
    );
  }
  return compound(term.name, [...getArguments(term), from, to]);
}

function simpleGoal(part: Term, from: Term, to: Term): Term {
  if (part.kind === 'variable') return compound('phrase', [part, from, to]);
  const words = terminals(part);
  if (words) return unifies(from, list(words, to));
  if (isAtom(part, '{}')) return unifies(from, to);
  const goal = isAtom(part, '!') ? part : argsIf(part, '{}', 1)?.[0];
  return goal ? both(goal, unifies(from, to)) : nonTerminal(part, from, to);
}

/** The goal that holds when `body` spans the list `start` up to its remainder `end`. */
export function translateGrammarBody(
  body: Term,
  start: Term,
  end: Term,
  fresh = freshVariables([body, start, end]),
): Term {
  // Each task fills one argument of a term that has already been built.
  const root: Term[] = [];
  const tasks = [{ part: body, from: start, to: end, into: root, at: 0 }];
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { part, from, to, into, at } = task;
    const name = part.kind === 'compound' ? part.name : '';
    const pair = [',', '->', '*->', ';', '|'].includes(name) && argsIf(part, name, 2);
    const negated = argsIf(part, '\\+', 1);
    const args: Term[] = [];
    if (pair) {
      const middle = name === ';' || name === '|' ? undefined : fresh();
      into[at] = compound(name === '|' ? ';' : name, args);
      tasks.push({ part: pair[1], from: middle ?? from, to, into: args, at: 1 });
      tasks.push({ part: pair[0], from, to: middle ?? to, into: args, at: 0 });
    } else if (negated) {
      into[at] = both(compound('\\+', args), unifies(from, to));
      tasks.push({ part: negated[0], from, to: fresh(), into: args, at: 0 });
    } else into[at] = simpleGoal(part, from, to);
  }
  return root[0]!;
}

/** The term `Head :- Body` for the rule `left --> right`. */
export function translateGrammarRule(left: Term, right: Term): Term {
  const fresh = freshVariables([left, right]);
  const [head, pushback] = argsIf(left, ',', 2) ?? [left];
  if (terminals(head))
    throw new GrammarMistake('A grammar rule starts with a name, not with words.');
  const [from, to] = [fresh(), fresh()];
  const middle = pushback ? fresh() : to;
  let body = translateGrammarBody(right, from, middle, fresh);
  if (pushback) {
    const words = terminals(pushback);
    if (!words) throw new GrammarMistake('Only a list of words may follow the comma before -->.');
    body = both(body, unifies(to, list(words, middle)));
  }
  return compound(':-', [nonTerminal(head, from, to), body]);
}
