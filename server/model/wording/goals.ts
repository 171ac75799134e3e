/** Any Prolog goal in words, from its predicate's template. */
import { getArguments, callable, isCallable, getPredicate } from '@/server/logic/term';
import type { Callable, Term } from '@/server/logic/term';
import { argsIf, conjuncts, isAtom, flattenOperands } from '@/server/logic/terms';
import { negatePhrase } from './english';
import type { GoalContext as Context } from './goal-context';
import type { SentencePart } from './sentence';
import { fillTemplate, sayColumnMissing, sayComparison } from './simple-goals';
import {
  asProlog,
  bracketed,
  DEPTH_IN_WORDS,
  firstFew,
  joined,
  valueInWords,
  words,
} from './values';

const CONTROL = new Set(
  ', ; | -> *-> \\+ ^ not forall once call findall bagof setof aggregate_all'.split(' '),
);
const AGGREGATES = new Map([
  ['sum', 'the sum of'],
  ['max', 'the largest'],
  ['min', 'the smallest'],
  ['bag', 'the list of every'],
  ['set', 'the sorted list of every'],
]);
const COLLECTORS = new Map([
  ['findall/3', 'the list of every'],
  ['bagof/3', 'the list of every'],
  ['setof/3', 'the sorted list of every'],
]);

export function say(goal: Term, outer: Context): SentencePart[] {
  if (goal.kind === 'variable') return [...valueInWords(goal), words(' holds')];
  if (!isCallable(goal) || outer.depth >= DEPTH_IN_WORDS) return asProlog(goal);
  const context = { ...outer, depth: outer.depth + 1 };
  return (
    sayControl(goal, context) ??
    sayCollection(goal, context) ??
    sayComparison(goal, context, true) ??
    fillTemplate(goal, context, 'some')
  );
}

/** In brackets if the words around it would otherwise run into it. */
export function sayGrouped(goal: Term, context: Context): SentencePart[] {
  const open = ['->/2', '*->/2', ';/2', '|/2', 'forall/2'].includes(
    isCallable(goal) ? getPredicate(goal) : '',
  );
  return open ? bracketed(say(goal, context)) : say(goal, context);
}

/** For a goal that more words may follow. */
function sayClosed(goal: Term, context: Context): SentencePart[] {
  return argsIf(goal, ',', 2) ? bracketed(say(goal, context)) : sayGrouped(goal, context);
}

function sayControl(goal: Callable, context: Context): SentencePart[] | undefined {
  const [first, second] = getArguments(goal) as readonly [Term, Term];
  const grouped = (inner: Term) => sayGrouped(inner, context);
  switch (getPredicate(goal)) {
    case ',/2':
      return joined(firstFew(conjuncts(goal), grouped), ' and ');
    case ';/2':
    case '|/2':
      if (argsIf(first, '->', 2) ?? argsIf(first, '*->', 2)) {
        return [...say(first, context), words(', otherwise '), ...say(second, context)];
      }
      return [
        words('either '),
        ...joined(
          firstFew(flattenOperands(goal, goal.name), (inner) => sayClosed(inner, context)),
          ' or ',
        ),
      ];
    case '->/2':
    case '*->/2':
      return [words('if '), ...grouped(first), words(' then '), ...grouped(second)];
    case '\\+/1':
    case 'not/1':
      return deny(first, context);
    case 'forall/2':
      return [words('whenever '), ...grouped(first), words(', '), ...grouped(second)];
    case 'once/1':
    case 'call/1':
      return sayClosed(first, context);
    case '^/2':
      return say(second, context);
  }
  if (goal.name !== 'call' || goal.kind === 'atom' || goal.args.length === 0 || !isCallable(first))
    return undefined;
  return say(callable(first.name, [...getArguments(first), ...goal.args.slice(1)]), context);
}

function sayCollection(goal: Callable, context: Context): SentencePart[] | undefined {
  const predicate = getPredicate(goal);
  const [what, condition, result] = getArguments(goal) as readonly [Term, Term, Term];
  const such = (lead: SentencePart[]) => [
    ...valueInWords(result),
    ...lead,
    ...sayClosed(condition, context),
  ];
  const of = (text: string, item: Term) =>
    such([words(` is ${text} `), ...valueInWords(item), words(' such that ')]);
  if (COLLECTORS.has(predicate)) return of(COLLECTORS.get(predicate)!, what);
  if (predicate !== 'aggregate_all/3') return undefined;
  if (isAtom(what, 'count')) return such([words(' is the number of times that ')]);
  const text = what.kind === 'compound' && what.args.length === 1 && AGGREGATES.get(what.name);
  return text ? of(text, what.args[0]!) : undefined;
}

/** Finds the answer in the sentence of a yes-or-no column, as in "“refund” is yes for Order". */
const SAYS_YES = / is yes(?=$| for $)/;

/** Says that the goal does not hold. */
export function deny(goal: Term, context: Context): SentencePart[] {
  const { templates, blanks } = context;
  if (isCallable(goal) && (!CONTROL.has(goal.name) || templates.states(getPredicate(goal)))) {
    const plain = sayColumnMissing(goal, context) ?? sayComparison(goal, context, false);
    if (plain) return plain;
    const parts = templates.parts(getPredicate(goal));
    if (getArguments(goal).length === 1 && parts.some((part) => SAYS_YES.test(`${part}`))) {
      const no = parts.map((part) =>
        typeof part === 'string' ? part.replace(SAYS_YES, ' is no') : part,
      );
      return fillTemplate(goal, context, 'any', no);
    }
    const [subject, phrase, ...rest] = parts;
    const argument = typeof subject === 'number' ? getArguments(goal)[subject]! : undefined;
    const named = argument && !(argument.kind === 'variable' && blanks.has(argument.name));
    const simple = rest.every(
      (part) => typeof part === 'number' || !/\b(and|or|but|not|no)\b/.test(part),
    );
    const negated = named && simple && typeof phrase === 'string' && negatePhrase(phrase);
    if (negated) return fillTemplate(goal, context, 'any', [subject!, negated, ...rest]);
  }
  return [words('it is not true that '), ...sayClosed(goal, context)];
}
