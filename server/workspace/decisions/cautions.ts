/**
 * What suggests that a case was mistyped. None of it is refused, since a new case may rightly have
 * a new value, but the rules treat a slip as they would any value that they do not name.
 */
import { spellingKey } from '@/server/formats/table/spellings';
import type { Knowledge } from '@/server/logic/knowledge';
import { nearestName } from '@/server/logic/lint/nearest';
import { namesDate } from '@/server/logic/sentences/dates';
import type { Phrasebook } from '@/server/logic/sentences/phrasebook';
import { plainSentence } from '@/server/logic/sentences/sentence';
import { solve } from '@/server/logic/solve';
import { readProgram } from '@/server/logic/syntax/read';
import {
  argsOf,
  type Callable,
  callable,
  predicateOf,
  splitPredicate,
  type Term,
  variable,
} from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import { spellingOf } from './cases';
import { type Slot, slotsOf } from './fields';
import { readCase } from './judge';
import type { Case } from './outcome';

const MOST_CAUTIONS = 5;
const LONGEST = 500;

export class Cautions {
  private readonly slots = new Map<string, Slot[]>();
  private subjects?: Map<string, string>;

  /** `fields` are the predicates that the rules consult. */
  constructor(
    private readonly knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
    private readonly fields: readonly string[],
  ) {}

  on(given: Case): string[] {
    const [subject] = argsOf(readCase(given.case));
    if (this.fields.length === 0 || !subject) return [];
    if (given.facts === '') return this.isKnown(subject) ? [] : [this.unknown(subject)];
    return readProgram(given.facts)
      .clauses.filter(({ head }) => this.fields.includes(predicateOf(head)))
      .flatMap(({ head }) => this.onFact(head))
      .slice(0, MOST_CAUTIONS)
      .map((text) => [...text].slice(0, LONGEST).join(''));
  }

  private isKnown(subject: Term): boolean {
    return this.knowledge.predicates().some((predicate) => {
      const { name, arity } = splitPredicate(predicate);
      if (arity === 0 || !this.knowledge.relation(predicate)) return false;
      const others = Array.from({ length: arity - 1 }, (_, index) => variable(`V${index}`));
      return solve(this.knowledge, callable(name, [subject, ...others])).take(1).length > 0;
    });
  }

  private unknown(subject: Term): string {
    const { knowledge } = this;
    this.subjects ??= new Map(
      this.fields
        .flatMap((field) => [...(knowledge.relation(field)?.index(0).values() ?? [])])
        .map((value) => spellingOf(knowledge.constants.termOf(value)))
        .map((id) => [spellingKey(id), id]),
    );
    const meant = this.subjects.get(spellingKey(spellingOf(subject)));
    return `Nothing is known about “${spellingOf(subject)}”, so it was decided as a case with no facts.${suggesting(meant)}`;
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
        const meant = nearestName(spellingOf(value), values.map(spellingOf));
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
