import { removePredicateScope } from '@/server/logic/scoped-names';
import { isAnonymous, writeClause } from '@/server/logic/syntax/write';
import {
  argsOf,
  callable,
  isCallable,
  predicateOf,
  variable,
  type Callable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import {
  argsIf,
  conjuncts,
  countVariables,
  isAtom,
  operandsOf,
  substituteClause,
  subterms,
} from '@/server/logic/terms';
import { ARITHMETIC_GOALS } from '@/server/logic/builtins/arithmetic-goals';
import { BUILT_IN_TEMPLATES } from './built-in-templates';
import { DATE_COMPARISONS, dateInWords, datesIn, identityOf, namesDate } from './dates';
import { defaultTemplate } from './default-template';
import { negatePhrase, wordsOf } from './english';
import type { RuleSentence, Sentence, SentencePart } from './sentence';
import { templateParts, type Template, type TemplatePart } from '@/server/logic/syntax/template';
import {
  arithmeticInWords,
  asProlog,
  bracketed,
  DEPTH_IN_WORDS,
  firstFew,
  joined,
  valueInWords,
  words,
} from './values';
import { isTerse, readableNames } from './variable-names';

/** Where a goal stands in the sentence that is being made. */
interface Context {
  readonly depth: number;
  /** Variables that occur once and were given no name. */
  readonly blanks: ReadonlySet<string>;
  /** All that occur once. */
  readonly lone: ReadonlySet<string>;
  readonly dates: ReadonlySet<unknown>;
}

const PARTS_CONSIDERED = 5_000;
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

/** Puts goals and rules into words. Of two templates for one predicate, the later is used. */
export class Phrasebook {
  private readonly stated: ReadonlyMap<string, Template>;
  private readonly parts = new Map<string, readonly TemplatePart[]>();

  constructor(templates: Iterable<Template> = []) {
    this.stated = new Map(Array.from(templates, (template) => [template.predicate, template]));
  }

  /** The stated templates: plain data from which an equal phrasebook can be made. */
  get templates(): Template[] {
    return [...this.stated.values()];
  }

  /** False when the predicate's sentence is only a guess from its name. */
  states(predicate: string): boolean {
    return this.stated.has(removePredicateScope(predicate));
  }

  template(scoped: string): Template {
    const predicate = removePredicateScope(scoped);
    return (
      this.stated.get(predicate) ?? BUILT_IN_TEMPLATES.get(predicate) ?? defaultTemplate(predicate)
    );
  }

  /** The predicate's sentence, with the names of its arguments in their places. */
  predicate(predicate: string): Sentence {
    const { variables } = this.template(predicate);
    return this.partsOf(predicate).map((part) =>
      typeof part === 'string' ? words(part) : { kind: 'variable', text: variables[part]! },
    );
  }

  /** The goals `beside` it, as in one proof, tell which of its numbers are dates. */
  goal(goal: Term, beside: readonly Term[] = []): Sentence {
    return merged(this.say(goal, this.contextOf([goal], beside)));
  }

  /** Says that the goal does not hold. */
  denial(goal: Term, beside: readonly Term[] = []): Sentence {
    return merged(this.deny(goal, this.contextOf([goal], beside)));
  }

  value(term: Term): Sentence {
    return merged(valueInWords(term));
  }

  /** For variables with names like `X` or `_G1`, better ones from the templates, where there are any. */
  variableNames(clause: Clause): Map<string, string> {
    return readableNames(clause, (predicate) => this.stated.get(predicate));
  }

  withReadableNames(clause: Clause): Clause {
    const names = [...this.variableNames(clause)];
    return substituteClause(clause, new Map(names.map(([old, name]) => [old, variable(name)])));
  }

  /** The sentences and the Prolog use the same names: readable ones, unless `keepNames`. */
  rule(source: Clause, { keepNames = false } = {}): RuleSentence {
    const clause = keepNames ? source : this.withReadableNames(source);
    const context = this.contextOf([clause.head, ...clause.body]);
    const say = (goal: Term) =>
      merged(clause.body.length > 1 ? this.sayGrouped(goal, context) : this.say(goal, context));
    return {
      conclusion: merged(this.fill(clause.head, context, 'any')),
      conditions: clause.body.map(say),
      clause: writeClause(clause),
    };
  }

  private contextOf(goals: readonly Term[], beside: readonly Term[] = []): Context {
    const parts = firstParts(goals);
    const variables = parts.filter((part) => part.kind === 'variable');
    const lone = [...countVariables(variables)].flatMap(([name, count]) =>
      count === 1 ? name : [],
    );
    const dates = datesIn([...parts, ...beside], this.stated);
    return { depth: 0, blanks: new Set(lone.filter(isAnonymous)), lone: new Set(lone), dates };
  }

  private partsOf(predicate: string): readonly TemplatePart[] {
    let parts = this.parts.get(predicate);
    if (!parts) this.parts.set(predicate, (parts = templateParts(this.template(predicate))));
    return parts;
  }

  private say(goal: Term, outer: Context): SentencePart[] {
    if (goal.kind === 'variable') return [...valueInWords(goal), words(' holds')];
    if (!isCallable(goal) || outer.depth >= DEPTH_IN_WORDS) return asProlog(goal);
    const context = { ...outer, depth: outer.depth + 1 };
    return (
      this.sayControl(goal, context) ??
      this.sayCollection(goal, context) ??
      this.fill(goal, context, 'some')
    );
  }

  /** In brackets if the words around it would otherwise run into it. */
  private sayGrouped(goal: Term, context: Context): SentencePart[] {
    const open = ['->/2', '*->/2', ';/2', '|/2', 'forall/2'].includes(
      isCallable(goal) ? predicateOf(goal) : '',
    );
    return open ? bracketed(this.say(goal, context)) : this.say(goal, context);
  }

  /** For a goal that more words may follow. */
  private sayClosed(goal: Term, context: Context): SentencePart[] {
    return argsIf(goal, ',', 2)
      ? bracketed(this.say(goal, context))
      : this.sayGrouped(goal, context);
  }

  private sayControl(goal: Callable, context: Context): SentencePart[] | undefined {
    const [first, second] = argsOf(goal) as readonly [Term, Term];
    const grouped = (inner: Term) => this.sayGrouped(inner, context);
    switch (predicateOf(goal)) {
      case ',/2':
        return joined(firstFew(conjuncts(goal), grouped), ' and ');
      case ';/2':
      case '|/2':
        if (argsIf(first, '->', 2) ?? argsIf(first, '*->', 2)) {
          return [...this.say(first, context), words(', otherwise '), ...this.say(second, context)];
        }
        return [
          words('either '),
          ...joined(
            firstFew(operandsOf(goal, goal.name), (inner) => this.sayClosed(inner, context)),
            ' or ',
          ),
        ];
      case '->/2':
      case '*->/2':
        return [words('if '), ...grouped(first), words(' then '), ...grouped(second)];
      case '\\+/1':
      case 'not/1':
        return this.deny(first, context);
      case 'forall/2':
        return [words('whenever '), ...grouped(first), words(', '), ...grouped(second)];
      case 'once/1':
      case 'call/1':
        return this.sayClosed(first, context);
      case '^/2':
        return this.say(second, context);
    }
    if (
      goal.name !== 'call' ||
      goal.kind === 'atom' ||
      goal.args.length === 0 ||
      !isCallable(first)
    )
      return undefined;
    return this.say(callable(first.name, [...argsOf(first), ...goal.args.slice(1)]), context);
  }

  private sayCollection(goal: Callable, context: Context): SentencePart[] | undefined {
    const predicate = predicateOf(goal);
    const [what, condition, result] = argsOf(goal) as readonly [Term, Term, Term];
    const such = (lead: SentencePart[]) => [
      ...valueInWords(result),
      ...lead,
      ...this.sayClosed(condition, context),
    ];
    const of = (text: string, item: Term) =>
      such([words(` is ${text} `), ...valueInWords(item), words(' such that ')]);
    if (COLLECTORS.has(predicate)) return of(COLLECTORS.get(predicate)!, what);
    if (predicate !== 'aggregate_all/3') return undefined;
    if (isAtom(what, 'count')) return such([words(' is the number of times that ')]);
    const text = what.kind === 'compound' && what.args.length === 1 && AGGREGATES.get(what.name);
    return text ? of(text, what.args[0]!) : undefined;
  }

  private deny(goal: Term, context: Context): SentencePart[] {
    if (isCallable(goal) && (!CONTROL.has(goal.name) || this.states(predicateOf(goal)))) {
      const missing = this.sayMissing(goal, context);
      if (missing) return missing;
      const [subject, phrase, ...rest] = this.partsOf(predicateOf(goal));
      const argument = typeof subject === 'number' ? argsOf(goal)[subject]! : undefined;
      const named =
        argument && !(argument.kind === 'variable' && context.blanks.has(argument.name));
      const simple = rest.every(
        (part) => typeof part === 'number' || !/\b(and|or|but|not|no)\b/.test(part),
      );
      const negated = named && simple && typeof phrase === 'string' && negatePhrase(phrase);
      if (negated) return this.fill(goal, context, 'any', [subject!, negated, ...rest]);
    }
    return [words('it is not true that '), ...this.sayClosed(goal, context)];
  }

  /** To deny "the amount of Claim is Amount" of every amount is to say that it has none. */
  private sayMissing(goal: Callable, context: Context): SentencePart[] | undefined {
    const [lead, subject, verb, value, ...rest] = this.partsOf(predicateOf(goal));
    const isColumn = /^the .* of $/.test(`${lead}`) && verb === ' is ' && rest.length === 0;
    const argument = typeof value === 'number' ? argsOf(goal)[value] : undefined;
    if (!isColumn || argument?.kind !== 'variable' || !context.lone.has(argument.name))
      return undefined;
    return this.fill(goal, context, 'any', [lead!, subject!, ' is missing']);
  }

  private fill(
    goal: Callable,
    { blanks, dates }: Context,
    quantifier: 'some' | 'any',
    parts = this.partsOf(predicateOf(goal)),
  ): SentencePart[] {
    const predicate = predicateOf(goal);
    const isDate = (argument: Term) => dates.has(identityOf(argument));
    const comparesDates = DATE_COMPARISONS.has(predicate) && argsOf(goal).some(isDate);
    const asDates = DATE_COMPARISONS.get(predicate) ?? '';
    const comparison = parts === this.partsOf(predicate) ? asDates : negatePhrase(asDates);
    return parts.flatMap((part, index) => {
      if (typeof part === 'string') return words((comparesDates && comparison) || part);
      const argument = argsOf(goal)[part]!;
      const name = this.stated.get(predicate)?.variables[part];
      const date = (comparesDates || namesDate(name)) && dateInWords(argument);
      if (date) return date;
      if (argument.kind === 'variable' && blanks.has(argument.name)) {
        return words(blankInWords(quantifier, name, parts[index - 1], parts[index + 1]));
      }
      return ARITHMETIC_GOALS.has(predicate) ? arithmeticInWords(argument) : valueInWords(argument);
    });
  }
}

/** No sentence shows more, and a term that shares its parts can have exponentially many. */
function firstParts(goals: readonly Term[]): Term[] {
  const parts: Term[] = [];
  for (const part of subterms(goals)) if (parts.push(part) === PARTS_CONSIDERED) break;
  return parts;
}

/** "some school", without repeating a word that the template has beside it. */
function blankInWords(
  quantifier: string,
  name: string | undefined,
  before?: TemplatePart,
  after?: TemplatePart,
): string {
  const noun = name && !isTerse(name) ? wordsOf(name).join(' ') : undefined;
  if (!noun || `${before}`.trimEnd().endsWith(noun)) return `${quantifier}thing`;
  return `${after}`.trimStart().startsWith(noun)
    ? `${quantifier} number of`
    : `${quantifier} ${noun}`;
}

/** Joins neighbouring words into one part. */
function merged(parts: readonly SentencePart[]): Sentence {
  const sentence: SentencePart[] = [];
  for (const part of parts) {
    const last = sentence.at(-1);
    if (part.kind === 'words' && last?.kind === 'words')
      sentence[sentence.length - 1] = words(last.text + part.text);
    else if (part.text !== '') sentence.push(part);
  }
  return sentence;
}
