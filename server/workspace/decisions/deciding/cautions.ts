/**
 * What suggests that a case was mistyped. None of it is refused, since a new case may rightly have
 * a new value, but the rules treat a slip as they would any value that they do not name.
 */
import { nearestName } from '@/server/logic/lint/nearest';
import { getArguments, atom, type Callable, getPredicate, type Term } from '@/server/logic/term';
import type { ValueSchema } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { findKnownValue } from '@/server/model/values/known-values';
import { toConstant } from '@/server/model/values/read-value';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Case } from '@/server/runtime/decision';
import { isMentioned } from '@/server/logic/knowledge/facts-about';
import type { CaseSchema } from '@/server/runtime/cases/case-schema';
import { isKnownCase } from '@/server/runtime/cases/known-cases';
import { writeId } from '@/server/runtime/cases/places';

const MOST_CAUTIONS = 5;
const MOST_SUGGESTIONS = 20;
const LONGEST = 500;
/** With fewer different numbers than this, their range says little about the next one. */
const ENOUGH_FOR_A_RANGE = 8;

export class Cautions {
  private readonly suggested = new Map<string, string | undefined>();

  constructor(
    private readonly schema: CaseSchema,
    private readonly phrasebook: Phrasebook,
  ) {}

  /** `isDescribed` says that the case came with values, even if they state no fact. */
  find({ subjects: [subject], facts = [] }: Case, isDescribed: boolean): string[] {
    const { schema } = this;
    if (schema.consulted.length === 0 || !subject) return [];
    if (facts.length > 0) {
      return facts
        .flatMap((fact) => this.checkFact(fact))
        .slice(0, MOST_CAUTIONS)
        .map((text) => [...text].slice(0, LONGEST).join(''));
    }
    if (isDescribed || isKnownCase(schema, subject) || isMentioned(schema.knowledge, subject))
      return [];
    const id = writeId(subject);
    const meant = [id.toUpperCase(), id.toLowerCase()].find((other) =>
      isKnownCase(schema, atom(other)),
    );
    return [
      `Nothing is known about “${id}”, so it was decided as a case with no values.${suggest(meant)}`,
    ];
  }

  private checkFact(fact: Callable): string[] {
    const field = this.schema.consulted.find(({ predicate }) => predicate === getPredicate(fact));
    return (field?.slots ?? []).flatMap((slot, at) => {
      const value = getArguments(fact)[at + 1]!;
      const doubt = this.checkCategory(slot, value) ?? checkNumber(slot, value);
      return doubt ? `Check that ${plainSentence(this.phrasebook.goal(fact))}: ${doubt}` : [];
    });
  }

  private checkCategory({ header, type, values }: ValueSchema, value: Term): string | undefined {
    const text = writeId(value);
    if (type === 'text' || !values?.length || values[findKnownValue({ values }, text)] === text)
      return undefined;
    // Comparing a value with all the known ones is slow, so a batch gets only so many suggestions.
    const key = `${header} ${text}`;
    if (!this.suggested.has(key) && this.suggested.size < MOST_SUGGESTIONS)
      this.suggested.set(key, nearestName(text, values));
    return `no known case has that value.${suggest(this.suggested.get(key))}`;
  }
}

const suggest = (meant?: string) => (meant === undefined ? '' : ` Did you mean “${meant}”?`);

/** Doubts a number that lies further outside the known range than twice its width. */
function checkNumber(slot: ValueSchema, value: Term): string | undefined {
  const { type, range } = slot;
  if (type !== 'number' || !range || range.distinct < ENOUGH_FOR_A_RANGE) return undefined;
  if (value.kind !== 'integer' && value.kind !== 'float') return undefined;
  const margin = 2 * (range.most - range.least);
  if (value.value >= range.least - margin && value.value <= range.most + margin) return undefined;
  const [least, most] = [range.least, range.most].map((end) => formatValue(slot, toConstant(end)));
  const percent = range.most <= 1 ? ` For a percentage, write ${value.value}%.` : '';
  return `known cases run from ${least} to ${most}.${percent}`;
}
