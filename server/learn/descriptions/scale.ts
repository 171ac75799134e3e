import { PrecedentError } from '@/server/errors';
import { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, float, integer, type Term } from '@/server/logic/term';
import { compare } from '@/server/logic/terms';
import { formatDate } from '@/server/model/values/dates';
import { writeValueTest } from '@/server/model/conditions/value-tests';
import type { Comparison } from '@/server/model/conditions/condition';
import type { Bias } from '../bias';
import { LibraryGoals } from '../library-goals';
import { maximal } from '../subsumption';
import {
  admits,
  isEmptyRange,
  type Category,
  type Constraint,
  type ValueRange,
} from './constraint';

/** How a rule says a constraint: an argument to pass, and the tests to make on it afterwards. */
interface ConstraintGoals {
  readonly argument: Term;
  readonly tests: readonly Term[];
}

function phraseFor(constraint: Category | ValueRange, areDates: boolean): string | undefined {
  if (constraint.kind === 'category') {
    const name = writeTerm(constraint.term, { quoted: false }).replaceAll('_', ' ');
    return constraint.children.length > 0 ? `any ${name}` : undefined;
  }
  const { low, high } = constraint;
  const show = (value: number) => (areDates ? formatDate(value) : `${value}`);
  const [from, over, upTo, under] = areDates
    ? ['on or after', 'after', 'on or before', 'before']
    : ['at least', 'over', 'at most', 'under'];
  const ends = [
    ...(low.value > -Infinity ? [`${low.excluded ? over : from} ${show(low.value)}`] : []),
    ...(high.value < Infinity ? [`${high.excluded ? under : upTo} ${show(high.value)}`] : []),
  ];
  if (low.value === high.value) return show(low.value);
  const isClosed = ends.length === 2 && !low.excluded && !high.excluded;
  return isClosed ? `${show(low.value)} to ${show(high.value)}` : ends.join(' and ') || undefined;
}

/** The values of one type: nominal, in a hierarchy, or linear. It learns of them as it reads. */
export class TypeScale {
  /** Values that were met and that the declarations leave out. */
  readonly strays = new Set<string>();
  private readonly categories = new Map<string, Category>();
  private readonly isLinear: boolean;
  private readonly isListed: boolean;
  private min: number;
  private max: number;
  private isWhole: boolean;

  /** Numbers are linear unless they are declared as a list of values or a hierarchy. */
  constructor(
    readonly type: string,
    bias: Bias,
    private readonly isNumeric: boolean,
    private readonly areDates = false,
    private readonly library = new LibraryGoals(Knowledge.empty()),
  ) {
    const range = bias.linear.get(type);
    const links = bias.isA.filter((link) => link.type === type);
    this.isListed = bias.values.has(type);
    this.isLinear = range !== undefined || (isNumeric && !this.isListed && links.length === 0);
    this.min = range?.min ?? -Infinity;
    this.max = range?.max ?? Infinity;
    this.isWhole = !range || (Number.isInteger(range.min) && Number.isInteger(range.max));
    for (const value of bias.values.get(type) ?? []) this.of(value);
    for (const { child, parent } of links) this.link(this.category(child), this.category(parent));
    this.strays.clear();
  }

  /** The narrowest constraint that admits the value. */
  of(term: Term): Constraint {
    const value = term.kind === 'integer' || term.kind === 'float' ? term.value : undefined;
    if (!this.isLinear || typeof value !== 'number' || !Number.isFinite(value)) {
      return this.category(term);
    }
    if (value < this.min || value > this.max) this.strays.add(writeTerm(term));
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
    this.isWhole &&= term.kind === 'integer';
    return { kind: 'range', low: { value }, high: { value } };
  }

  /** Whether no value of the scale lies outside the range. */
  isSpannedBy(constraint: Constraint): boolean {
    return this.categories.size === 0 && admits(constraint, this.fullRange());
  }

  /** The widest constraints within `outer` that do not admit `value`. */
  excluding(outer: Constraint, value: Constraint): Constraint[] {
    if (!admits(outer, value)) return [outer];
    if (outer.kind === 'range') return value.kind === 'range' ? this.cut(outer, value) : [];
    const below = outer.kind === 'any' ? this.widest() : outer.children;
    return maximal(
      below.flatMap((inner) => this.excluding(inner, value)),
      admits,
    );
  }

  /** `inWords` puts a phrase such as "2 to 3" in the place of the tests, for a sentence to show. */
  spell(constraint: Constraint, subject: Term, inWords = false): ConstraintGoals {
    if (constraint.kind === 'any') return { argument: subject, tests: [] };
    const phrase = inWords && phraseFor(constraint, this.areDates);
    if (phrase) return { argument: atom(phrase), tests: [] };
    if (constraint.kind === 'range') return this.spellRange(constraint, subject);
    if (constraint.children.length === 0) return { argument: constraint.term, tests: [] };
    // The kinds are listed, so the rule needs no helper and a later edit cannot change its meaning.
    const kinds = [...this.categories.values()]
      .filter((other) => other !== constraint && admits(constraint, other))
      .map(({ term }) => term);
    const members = [constraint.term, ...kinds.sort(compare)];
    return { argument: subject, tests: [this.library.oneOf(subject, members, 'member')] };
  }

  private spellRange({ low, high }: ValueRange, subject: Term): ConstraintGoals {
    const number = (value: number) => (Number.isSafeInteger(value) ? integer(value) : float(value));
    if (low.value === high.value && this.isWhole) return { argument: number(low.value), tests: [] };
    const limits: [Comparison, number][] =
      low.value === high.value
        ? [['is', low.value]]
        : [
            [low.excluded ? 'above' : 'at-least', low.value],
            [high.excluded ? 'below' : 'at-most', high.value],
          ];
    // The ends are stored values, so a date among them is an instant and not a whole day.
    const comparisons = limits
      .filter(([, value]) => Number.isFinite(value))
      .flatMap(([kind, value]) =>
        writeValueTest(subject, { kind, value: number(value) }, { type: 'number' }),
      );
    const guard = this.isNumeric ? [] : [this.library.isNumber(subject)];
    return { argument: subject, tests: [...guard, ...comparisons] };
  }

  private cut(range: ValueRange, { low: { value } }: ValueRange): ValueRange[] {
    // The number after 20250831 is no date, so a range of dates ends just short of the excluded one.
    const beside = (step: number) =>
      this.isWhole && !this.areDates ? { value: value + step } : { value, excluded: true };
    return [
      { ...range, high: beside(-1) },
      { ...range, low: beside(1) },
    ].filter((part) => !isEmptyRange(part));
  }

  private fullRange(): ValueRange {
    return { kind: 'range', low: { value: this.min }, high: { value: this.max } };
  }

  private widest(): Constraint[] {
    const roots = [...this.categories.values()].filter(({ above }) => above.size === 1);
    return this.isLinear ? [this.fullRange(), ...roots] : roots;
  }

  private category(term: Term): Category {
    const key = writeTerm(term);
    let category = this.categories.get(key);
    if (category) return category;
    category = { kind: 'category', term, key, above: new Set(), children: [] };
    category.above.add(category);
    this.categories.set(key, category);
    if (this.isListed) this.strays.add(key);
    return category;
  }

  private link(child: Category, parent: Category): void {
    if (parent.above.has(child)) {
      const message = `The hierarchy of ${this.type} runs in a circle: ${child.key} is declared a kind of ${parent.key}, which is itself a kind of ${child.key}. Remove one of the declarations.`;
      throw new PrecedentError('bad-input', message);
    }
    parent.children.push(child);
    for (const category of this.categories.values()) {
      if (category.above.has(child)) for (const higher of parent.above) category.above.add(higher);
    }
  }
}
