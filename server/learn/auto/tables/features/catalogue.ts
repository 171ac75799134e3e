/** All that a rule could test about the cases, and the choice of what a search will scan. */
import { getArguments } from '@/server/logic/term';
import type { RowCell } from '@/server/model/conditions/row-reader';
import { getSchema } from '@/server/model/schema/get-schema';
import type { TableSchema } from '@/server/model/schema/schema';
import { makeKey } from '@/server/model/conditions/subjects';
import type { Meter } from '../../../meter';
import type { LearningProblem } from '../../../task';
import type { Literal } from '../literal';
import type { Objective } from '../search/objective';
import { measureColumn, FactTables } from './columns';
import {
  binMeasure,
  listFeatureColumns,
  listPositions,
  type BinnedFeature,
  type Feature,
  type Measure,
} from './feature';
import { listColumnFormulas, listPairFormulas } from './formulas';
import { Screen } from './screen';
import { findLinkedRows, type LinkedRows } from './summaries';
import { indexTermColumns } from './terms';

/** The variable that stands for the case in conditions. */
export const CASE = 'Case';

const CASES_SCREENED = 600;
const MOST_SUMMARIES = 24;
const MOST_PAIRS = 16;
/** The pairs grow with the square of this number, so a wider table has only its most telling columns paired. */
const COLUMNS_PAIRED = 32;
/** The best few summaries are paired with the columns, as in the sum of the bills over the income. */
const SUMMARIES_PAIRED = 3;
/** The best few filters of each length are extended by one more test. */
const FILTERS_EXTENDED = 3;
const LONGEST_FILTER = 3;

/** Changes what features cost, as people's reasons do. */
export interface Repricing {
  findSurcharge(measure: Measure): number;
  reprice(feature: Feature): Feature;
}

export function openCatalogue(
  { knowledge, examples }: LearningProblem,
  tables: readonly TableSchema[],
  meter: Meter,
): Catalogue {
  const ids = Int32Array.from(examples, ({ instance }) =>
    knowledge.constants.intern(getArguments(instance)[0]!),
  );
  return new Catalogue(new FactTables(knowledge, getSchema(knowledge)), tables, ids, meter);
}

export class Catalogue {
  /** By predicate, the cells of the cases' own text columns. */
  readonly texts = new Map<string, readonly RowCell[]>();
  /** The columns that can be binned, with the formulas of one column. */
  private readonly measures: Measure[];
  private readonly columns: Feature[];
  private readonly linked: LinkedRows[];
  private readonly binned = new Map<string, BinnedFeature>();
  private readonly cases: Int32Array;

  /** `ids` has the id of each case's row. */
  constructor(
    tables: FactTables,
    caseTables: readonly TableSchema[],
    ids: Int32Array,
    private readonly meter: Meter,
  ) {
    const columns = tables.readColumns(caseTables, CASE, ids);
    for (const { subject, column, cells } of columns)
      if (column.type === 'text' && subject.links.length === 0)
        this.texts.set(subject.column, cells);
    this.cases = listPositions(ids.length);
    this.measures = [
      ...columns.flatMap((column) => measureColumn(column) ?? []),
      ...columns.flatMap(listColumnFormulas),
    ];
    this.columns = [...this.measures.map((one) => this.bin(one)), ...indexTermColumns(columns)];
    this.linked = caseTables.flatMap((table) => findLinkedRows(tables, table, CASE, ids));
    meter.spend(ids.length * columns.length);
  }

  /** What it takes to say which column a condition is about. */
  get columnBits(): number {
    return Math.log2(Math.max(1, this.columns.length + this.linked.length));
  }

  get isEmpty(): boolean {
    return this.columns.length + this.linked.length === 0;
  }

  /** The predicates of all the columns that a rule could test, those of linked rows included. */
  listColumns(): string[] {
    const ofLinked = this.linked.flatMap(({ columns }) => columns);
    return [...new Set([...this.columns.flatMap(listFeatureColumns), ...ofLinked])];
  }

  /** The columns, and the summaries and formulas that show promise on the objective's own cases. */
  chooseFeatures(objective: Objective, repricing?: Repricing): Feature[] {
    const sample = objective.sampleCases(CASES_SCREENED);
    const screen = new Screen(
      sample,
      sample.map((at) => objective.labels[at]!),
      objective.classCount,
      this.measures,
      this.meter,
      (measure) => measure.extraBits + (repricing?.findSurcharge(measure) ?? 0),
    );
    const tried = this.linked.flatMap((rows) => this.listSummaries(rows, screen));
    const summaries = this.keepBest(tried, screen, MOST_SUMMARIES, -Infinity);
    const telling = this.keepBest(this.measures, screen, COLUMNS_PAIRED, -Infinity);
    const paired = [
      ...summaries.slice(0, SUMMARIES_PAIRED),
      ...this.measures.filter((one) => telling.includes(one) && one.subject.kind === 'column'),
    ];
    const pairs = this.keepBest(listPairFormulas(paired, sample), screen, MOST_PAIRS, 0);
    const chosen = [...this.columns, ...[...summaries, ...pairs].map((one) => this.bin(one))];
    return repricing ? chosen.map((feature) => repricing.reprice(feature)) : chosen;
  }

  private listSummaries(rows: LinkedRows, screen: Screen): Measure[] {
    const found = rows.summarise([], true);
    let filters: Literal[][] = [[]];
    for (let length = 1; length <= LONGEST_FILTER && !this.meter.stopped; length++) {
      const counts = new Map<Measure, Literal[]>();
      for (const start of filters) {
        for (const test of rows.filters) {
          if (start.some(({ feature }) => feature === test.feature)) continue;
          const filter = [...start, test].sort(
            (a, b) => rows.filters.indexOf(a) - rows.filters.indexOf(b),
          );
          const summaries = rows.summarise(filter, length === 1 && test.test.kind === 'list');
          counts.set(summaries[0]!, filter);
          found.push(...summaries);
        }
      }
      const best = this.keepBest([...counts.keys()], screen, FILTERS_EXTENDED, -Infinity);
      filters = best.map((count) => counts.get(count)!);
    }
    return found;
  }

  /** The measures whose advantage exceeds their price by the most, and by more than `least`. */
  private keepBest(
    all: readonly Measure[],
    screen: Screen,
    most: number,
    least: number,
  ): Measure[] {
    const scored = all.flatMap((measure) => {
      if (this.meter.stopped) return [];
      return { measure, score: screen.measureAdvantage(measure) - screen.price(measure) };
    });
    const best = scored.filter(({ score }) => score > least).sort((a, b) => b.score - a.score);
    const kept = new Map<string, Measure>();
    for (const { measure } of best) if (kept.size < most) kept.set(identify(measure), measure);
    return [...kept.values()];
  }

  private bin(measure: Measure): BinnedFeature {
    const key = identify(measure);
    if (!this.binned.has(key)) this.binned.set(key, binMeasure(measure, this.cases));
    return this.binned.get(key)!;
  }
}

const identify = ({ subject, comparedWith }: Measure) =>
  makeKey(subject) + (comparedWith ? makeKey(comparedWith) : '');
