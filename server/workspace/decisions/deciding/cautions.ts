/**
 * What suggests that a case was mistyped. None of it is refused, since a new case may rightly have
 * a new value, but the rules treat a slip as they would any value that they do not name.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import { nearestName } from '@/server/logic/lint/nearest';
import { namesDate } from '@/server/model/wording/dates';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { solve } from '@/server/logic/solve';
import { readProgram } from '@/server/logic/syntax/read';
import {
  argsOf,
  atom,
  type Callable,
  callable,
  predicateOf,
  splitPredicate,
  type Term,
  variable,
} from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { spellingOf } from './values';
import { type Slot, slotsOf } from './fields';
import { readCase } from './judge';
import type { Case } from './outcome';

const MOST_CAUTIONS = 5;
const MOST_SUGGESTIONS = 20;
const LONGEST = 500;

export class Cautions {
  private readonly slots = new Map<string, Slot[]>();
  private readonly suggested = new Map<string, string | undefined>();

  /** `fields` are the predicates that the rules consult. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
    private readonly fields: readonly string[],
  ) {}

  /** `isDescribed` says that it came with values, even if they make no fact. */
  on(given: Case, isDescribed: boolean): string[] {
    const [subject] = argsOf(readCase(given.case));
    if (this.fields.length === 0 || !subject) return [];
    if (given.facts === '')
      return isDescribed || this.isKnown(subject) ? [] : [this.unknown(subject)];
    return readProgram(given.facts)
      .clauses.filter(({ head }) => this.fields.includes(predicateOf(head)))
      .flatMap(({ head }) => this.onFact(head))
      .slice(0, MOST_CAUTIONS)
      .map((text) => [...text].slice(0, LONGEST).join(''));
  }

  private mentions(predicate: string, position: number, subject: Term): boolean {
    const { name, arity } = splitPredicate(predicate);
    const args = Array.from({ length: arity }, (_, at) =>
      at === position ? subject : variable(`V${at}`),
    );
    return solve(this.knowledge, callable(name, args)).take(1).length > 0;
  }

  private isKnown(subject: Term): boolean {
    // Nearly every known case is found among the fields, so the rest seldom need an index.
    return [...this.fields, ...this.knowledge.predicates()].some((predicate) =>
      this.knowledge
        .relation(predicate)
        ?.columns.some((_, at) => this.mentions(predicate, at, subject)),
    );
  }

  private unknown(subject: Term): string {
    const id = spellingOf(subject);
    const meant = [id.toUpperCase(), id.toLowerCase()].find((other) =>
      this.fields.some((field) => this.mentions(field, 0, atom(other))),
    );
    return `Nothing is known about “${id}”, so it was decided as a case with no facts.${suggesting(meant)}`;
  }

  /** Comparing a value with all the known ones is slow, so a batch gets only so many suggestions. */
  private nearest(predicate: string, value: Term, known: readonly Term[]): string | undefined {
    const key = `${predicate} ${spellingOf(value)}`;
    if (!this.suggested.has(key) && this.suggested.size < MOST_SUGGESTIONS) {
      this.suggested.set(key, nearestName(spellingOf(value), known.map(spellingOf)));
    }
    return this.suggested.get(key);
  }

  private onFact(fact: Callable): string[] {
    const predicate = predicateOf(fact);
    const slots = this.slots.get(predicate) ?? slotsOf(this.knowledge, predicate);
    this.slots.set(predicate, slots);
    const names = this.phrasebook.template(predicate).variables;
    const said = () => `Check that ${plainSentence(this.phrasebook.goal(fact))}`;
    return slots.flatMap(({ values, range }, at) => {
      const value = argsOf(fact)[at + 1]!;
      if (values.length > 0 && !values.some((known) => equal(known, value))) {
        const meant = this.nearest(predicate, value, values);
        return [`${said()}: no known case has that value.${suggesting(meant)}`];
      }
      if (!range || namesDate(names[at + 1]) || !isFarFrom(range, value)) return [];
      const percent = range.most <= 1 ? ` For a percentage, write ${spellingOf(value)}%.` : '';
      return [`${said()}: known cases run from ${range.least} to ${range.most}.${percent}`];
    });
  }
}

const suggesting = (meant?: string) => (meant === undefined ? '' : ` Did you mean “${meant}”?`);

/** Further outside the range than twice its width. */
function isFarFrom({ least, most }: NonNullable<Slot['range']>, value: Term): boolean {
  if (value.kind !== 'integer' && value.kind !== 'float') return false;
  const margin = 2 * (most - least);
  return value.value < least - margin || value.value > most + margin;
}
