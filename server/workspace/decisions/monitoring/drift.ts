/**
 * Finds the columns whose values in the latest decisions are spread otherwise than in the cases of
 * the sources. Both sides are bounded samples, so the cost does not grow with either.
 */
import { z } from 'zod';
import type { Knowledge } from '@/server/logic/knowledge';
import { findFactsAbout, listBlocks } from '@/server/logic/knowledge/facts-about';
import { getArguments, getPredicate, type Term } from '@/server/logic/term';
import { equal } from '@/server/logic/terms';
import type { ValueSchema } from '@/server/model/schema/schema';
import { formatValue } from '@/server/model/values/format-value';
import { toConstant } from '@/server/model/values/read-value';
import type { CaseField } from '@/server/runtime/cases/case-schema';
import { writeId } from '@/server/runtime/cases/places';
import type { Case } from '@/server/runtime/decision';
import { defineTask } from '@/server/workspace/core/task';
import { DecisionMade } from '../deciding/events';
import { parseCase } from '../deciding/judge';
import { openConcept } from '../deciding/open-concept';

const LATEST_DECISIONS = 500;
const KNOWN_CASES = 2000;
const FEWEST_VALUES = 30;
const BANDS = 5;
const MOST_CATEGORIES = 12;
/** A column has drifted if at least this share of its values would have to move to restore the old spread. */
const LEAST_SHIFT = 0.15;
/** The normal quantile of one in ten thousand: many columns are tested, and at every visit. */
const Z_SIGNIFICANT = 3.719;
const MISSING = '(missing)';

const band = z.object({ name: z.string(), known: z.number(), lately: z.number() });

export const driftSchema = z.object({
  decisions: z.int().describe('How many of the latest decisions were looked at.'),
  columns: z.array(
    z.object({
      column: z.string(),
      isConsulted: z.boolean(),
      shift: z.number().describe('The total variation distance between the two spreads.'),
      hasDrifted: z.boolean(),
      bands: z.array(band).describe('The share of the values in each band or category.'),
    }),
  ),
});

type Value = Term | undefined;

function sampleKnownValues(
  knowledge: Knowledge,
  predicate: string,
  cases: number,
  withMissing: boolean,
): Value[] {
  const step = Math.max(1, cases / KNOWN_CASES);
  const blocks = listBlocks(knowledge, predicate);
  const values: Value[] = blocks.flatMap(({ facts }) =>
    Array.from({ length: Math.ceil(facts.size / step) }, (_, at) =>
      knowledge.constants.termOf(facts.columns[1]![Math.floor(at * step)]!),
    ),
  );
  const missing = withMissing ? Math.round((cases - countCases(knowledge, predicate)) / step) : 0;
  return values.concat(Array<Value>(missing).fill(undefined));
}

const countCases = (knowledge: Knowledge, predicate: string) =>
  listBlocks(knowledge, predicate).reduce((sum, { facts }) => sum + facts.index(0).distinct, 0);

function listCaseValues(
  knowledge: Knowledge,
  predicate: string,
  { subjects: [subject], facts = [] }: Case,
): Term[] {
  const own = facts.filter(
    (fact) => getPredicate(fact) === predicate && equal(getArguments(fact)[0]!, subject!),
  );
  return [...own, ...findFactsAbout(knowledge, subject!, [predicate])].map(
    (fact) => getArguments(fact)[1]!,
  );
}

const toNumber = (value: Value) =>
  value?.kind === 'integer' || value?.kind === 'float' ? Number(value.value) : undefined;

/** Numbers fall into the fifths of the known ones. Names come in the order in which bands are shown. */
function makeNumberBands(slot: ValueSchema, known: readonly Value[]) {
  const sorted = known.flatMap((value) => toNumber(value) ?? []).sort((a, b) => a - b);
  const edges = [
    ...new Set(
      Array.from(
        { length: BANDS - 1 },
        (_, at) => sorted[Math.floor(((at + 1) * sorted.length) / BANDS)] ?? 0,
      ),
    ),
  ];
  const texts = edges.map((edge) => formatValue(slot, toConstant(edge)));
  const names = [
    ...texts.map((text, at) =>
      at === 0 ? `up to ${text}` : `over ${texts[at - 1]}, up to ${text}`,
    ),
    `over ${texts.at(-1)}`,
  ];
  const place = (value: Term) => {
    const amount = toNumber(value);
    return amount === undefined ? MISSING : names[edges.filter((edge) => amount > edge).length]!;
  };
  return { names, place };
}

/** The commonest values of the two samples together keep their names, so a new one can show. */
function makeCategoryBands(samples: readonly (readonly Value[])[]) {
  const shares = new Map<string, number>();
  for (const sample of samples)
    for (const value of sample)
      if (value) shares.set(writeId(value), (shares.get(writeId(value)) ?? 0) + 1 / sample.length);
  const common = [...shares]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_CATEGORIES)
    .map(([name]) => name);
  return {
    names: [...common, '(other)'],
    place: (value: Term) => (common.includes(writeId(value)) ? writeId(value) : '(other)'),
  };
}

/** Pearson's chi-squared test of two samples, by the Wilson–Hilferty approximation. */
function isSignificant(
  bands: readonly z.infer<typeof band>[],
  knownCount: number,
  latelyCount: number,
): boolean {
  const freedom = bands.length - 1;
  if (freedom < 1) return false;
  const total = knownCount + latelyCount;
  const chiSquared = bands.reduce((sum, { known, lately }) => {
    const pooled = (known * knownCount + lately * latelyCount) / total;
    return sum + ((knownCount * latelyCount) / total) * ((known - lately) ** 2 / pooled);
  }, 0);
  const variance = 2 / (9 * freedom);
  return (Math.cbrt(chiSquared / freedom) - (1 - variance)) / Math.sqrt(variance) > Z_SIGNIFICANT;
}

function compareSpreads(slot: ValueSchema, known: readonly Value[], lately: readonly Value[]) {
  const isCategory = ['category', 'ordered', 'set'].includes(slot.type);
  const { names, place } = isCategory
    ? makeCategoryBands([known, lately])
    : makeNumberBands(slot, known);
  const [before, after] = [known, lately].map((values) =>
    values.map((value) => (value ? place(value) : MISSING)),
  );
  const findShare = (placed: readonly string[], name: string) =>
    placed.filter((one) => one === name).length / placed.length;
  const bands = [...new Set([...names, MISSING])]
    .map((name) => ({ name, known: findShare(before!, name), lately: findShare(after!, name) }))
    .filter((one) => one.known + one.lately > 0);
  const shift = bands.reduce((sum, one) => sum + Math.abs(one.known - one.lately), 0) / 2;
  return {
    bands,
    shift,
    hasDrifted: shift >= LEAST_SHIFT && isSignificant(bands, known.length, lately.length),
  };
}

/** Dates always move on, and ids and free text are new in every case. */
const canDrift = ({ slots }: CaseField) =>
  slots.length === 1 && !['date', 'id', 'text'].includes(slots[0]!.type);

export const measureDrift = defineTask({
  name: 'measure-drift',
  async run(view, { concept }: { concept: string }): Promise<z.infer<typeof driftSchema>> {
    const [{ schema }, latest] = await Promise.all([
      openConcept(view, concept),
      view.latest(DecisionMade, { concept, limit: LATEST_DECISIONS }),
    ]);
    const { knowledge, consulted, others } = schema;
    const cases = latest.filter(({ erased }) => !erased).map(({ data }) => parseCase(data));
    const fields = [...consulted, ...others];
    const knownCases = Math.max(
      0,
      ...fields.map(({ predicate }) => countCases(knowledge, predicate)),
    );
    const columns = fields.filter(canDrift).flatMap((field) => {
      // A caller need not send a column that no rule consults, so its absence is no drift.
      const isConsulted = consulted.includes(field);
      const known = sampleKnownValues(knowledge, field.predicate, knownCases, isConsulted);
      const lately = cases.flatMap<Value>((one) => {
        const values = listCaseValues(knowledge, field.predicate, one);
        return values.length === 0 && isConsulted ? [undefined] : values;
      });
      if (Math.min(known.length, lately.length) < FEWEST_VALUES) return [];
      return [
        { column: field.header, isConsulted, ...compareSpreads(field.slots[0]!, known, lately) },
      ];
    });
    return { decisions: cases.length, columns: columns.sort((a, b) => b.shift - a.shift) };
  },
});
