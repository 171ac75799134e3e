/** Counts, sums, extremes and means of the rows that link to a case, with and without filters. */
import type { Value } from '@/server/logic/facts/value';
import type { Link, Summary } from '@/server/model/conditions/condition';
import { findMainTable, findTable } from '@/server/model/conditions/list-subjects';
import type { TableSchema } from '@/server/model/schema/schema';
import { createLiteral, findPassingCases, type Literal } from '../literal';
import { writeConditions } from '../write-conditions';
import { measureColumn, type FactTables } from './columns';
import {
  binMeasure,
  listFeatureColumns,
  listPositions,
  type Feature,
  type Measure,
} from './feature';
import { combineMeasures } from './formulas';
import { indexTermColumns } from './terms';

/** A filter names one of the commonest values of a category, or one of a few thresholds. */
const MOST_FILTER_VALUES = 12;
const MOST_FILTER_WORDS = 40;
const FILTER_CUTS = 8;
/** Past this many linked rows in all, a path leads to something that the cases share, such as a country. */
const MOST_LINKED_ROWS = 5_000_000;

/** The rows that one path of links leads to from each case. */
export class LinkedRows {
  /** The tests that a filter can be made of. */
  readonly filters: readonly Literal[];
  /** The predicates of the columns that the linked rows have. */
  readonly columns: readonly string[];
  private readonly amounts: { measure: Measure; values: Float64Array }[];

  constructor(
    private readonly row: string,
    private readonly links: readonly Link[],
    /** For each case, the positions of its linked rows. */
    private readonly rowsByCase: readonly Int32Array[],
    rowCount: number,
    measures: readonly Measure[],
    termFeatures: readonly Feature[],
  ) {
    const rows = listPositions(rowCount);
    const dates = measures.filter(({ type }) => type === 'date');
    const spans = dates.flatMap((one, at) =>
      dates.slice(at + 1).map((other) => combineMeasures('days-between', one, other, 1)),
    );
    const features = [...measures, ...spans].map((one) => binMeasure(one, rows, FILTER_CUTS));
    this.columns = [...features, ...termFeatures].flatMap(listFeatureColumns);
    this.filters = [...features, ...termFeatures].flatMap(listFilters);
    this.amounts = features.filter(({ measure }) => measure.scale && measure.scale !== 'rank');
  }

  /** The count of the rows that pass the filter, and the other summaries of each of their amounts. */
  summarise(filter: readonly Literal[], withAmounts: boolean): Measure[] {
    const passing = filter.map(findPassingCases);
    const taken = passing.length > 0 ? passing.reduce((all, one) => all.and(one)) : undefined;
    const { row, links, rowsByCase } = this;
    const conditions = writeConditions(filter);
    const filterBits = filter.length * (1 + Math.log2(this.filters.length + 1));
    const build = (summary: Summary, amount?: (typeof this.amounts)[number]): Measure => {
      const { subject, type = 'number', unit, scale = 'number' } = amount?.measure ?? {};
      const column = subject?.kind === 'column' ? { column: subject.column } : {};
      const each = nameLinkedRow(row);
      const compute = (cases: Int32Array) =>
        Float64Array.from(cases, (at) => {
          const rows = rowsByCase[at]!;
          let [count, sum, least, most] = [0, 0, Infinity, -Infinity];
          for (let next = 0; next < rows.length; next++) {
            const value = amount ? amount.values[rows[next]!]! : 0;
            if (Number.isNaN(value) || (taken && !taken.has(rows[next]!))) continue;
            count++;
            sum += value;
            if (value < least) least = value;
            if (value > most) most = value;
          }
          if (summary === 'count' || summary === 'sum') return summary === 'sum' ? sum : count;
          return count === 0 ? NaN : { least, most, mean: sum / count }[summary];
        });
      return {
        subject: { kind: 'summary', row, links, summary, ...column, each, filter: conditions },
        type,
        unit,
        scale,
        extraBits: links.length + filterBits + (amount ? 2 + Math.log2(this.amounts.length) : 0),
        compute,
      };
    };
    // A summary can only take a column of the linked row itself.
    const amounts = this.amounts.filter(
      ({ measure: { subject } }) =>
        withAmounts && subject.kind === 'column' && subject.links.length === 0,
    );
    return [
      build('count'),
      ...amounts.flatMap((amount) => {
        const isMoment = amount.measure.type === 'date' || amount.measure.type === 'time';
        const summaries: Summary[] = isMoment
          ? ['least', 'most']
          : ['sum', 'mean', 'least', 'most'];
        return summaries.map((summary) => build(summary, amount));
      }),
    ];
  }
}

const nameLinkedRow = (row: string) => `${row}Each`;

function listFilters(feature: Feature): Literal[] {
  if (feature.kind === 'terms') {
    const terms = [...feature.terms.keys()].slice(0, MOST_FILTER_WORDS);
    return terms.map((term) => createLiteral(feature, { kind: 'list', listed: [term] }, 0));
  }
  const missing = feature.hasMissing ? [createLiteral(feature, { kind: 'missing' }, 0)] : [];
  if (feature.measure.scale) {
    const sides = feature.cuts.flatMap((cut) => [
      createLiteral(feature, { kind: 'below', cut, isNegated: true }, 0),
      createLiteral(feature, { kind: 'below', cut }, 0),
    ]);
    return [...sides, ...missing];
  }
  const values = [...listPositions(Math.min(feature.binCount, MOST_FILTER_VALUES))];
  const tests = values.map((value) => createLiteral(feature, { kind: 'list', listed: [value] }, 0));
  return [...(values.length > 1 ? tests : []), ...missing];
}

interface Path {
  readonly links: readonly Link[];
  readonly table: TableSchema;
}

function listSteps(tables: FactTables, { links, table }: Path): Path[] {
  const { schema } = tables;
  return schema.tables.flatMap((holder) =>
    holder.columns.flatMap(({ predicate: column, link }): Path[] => {
      const named = findTable(schema, link, holder);
      if (!named || !tables.isUsable(column)) return [];
      const [from, to] = [findMainTable(schema, holder), findMainTable(schema, named)];
      const step = (direction: Link['direction'], reached: TableSchema) => ({
        links: [...links, { column, direction }],
        table: reached,
      });
      return [
        ...(to === table ? [step('from', from)] : []),
        ...(from === table ? [step('to', to)] : []),
      ];
    }),
  );
}

/** The paths of one or two links that end in many rows, such as the bills of a claim's customer. */
export function findLinkedRows(
  tables: FactTables,
  table: TableSchema,
  row: string,
  ids: Int32Array,
): LinkedRows[] {
  const first = listSteps(tables, { links: [], table });
  const paths = [...first, ...first.flatMap((path) => listSteps(tables, path))];
  return paths.flatMap(({ links, table: reached }) => {
    if (links.at(-1)!.direction === 'to') return [];
    const steps = links.map((link) => tables.link(link));
    const positions = new Map<Value, number>();
    const rowsByCase: Int32Array[] = [];
    let total = 0;
    for (const id of ids) {
      const found = steps.reduce((rows, step) => rows.flatMap(step), [id]);
      if ((total += found.length) > MOST_LINKED_ROWS) return [];
      for (const one of found) if (!positions.has(one)) positions.set(one, positions.size);
      rowsByCase.push(Int32Array.from(found, (one) => positions.get(one)!));
    }
    if (total === 0) return [];
    // What a linked row reaches by going back to the case is already a column of the case.
    const columns = tables
      .readColumns([reached], nameLinkedRow(row), Int32Array.from(positions.keys()))
      .filter(({ subject }) => subject.links[0]?.column !== links.at(-1)!.column);
    const measures = columns.flatMap((column) => measureColumn(column) ?? []);
    return [
      new LinkedRows(row, links, rowsByCase, positions.size, measures, indexTermColumns(columns)),
    ];
  });
}
