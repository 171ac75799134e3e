/**
 * How a view of the case table is written in an address, in the API and in a saved view. Pages
 * import this file, so it imports nothing.
 */

/** The columns that come from the team and the rules. No table's column has an id that starts with @. */
export const COLUMN = {
  case: '@case',
  label: '@label',
  standing: '@standing',
  answers: '@answers',
  answeredBy: '@answered-by',
  votedBy: '@voted-by',
  unsureBy: '@unsure-by',
  answerPairs: '@answer-pairs',
  overruled: '@overruled',
  assignedTo: '@assigned-to',
  bulk: '@bulk',
  notes: '@notes',
  changedSince: '@changed-since',
  outcome: '@outcome',
  rule: '@rule',
  row: '@row',
  result: '@result',
  covered: '@covered',
  right: '@right',
  wrong: '@wrong',
  before: '@before',
  change: '@change',
  heldOut: '@held-out',
  labelThen: '@label-then',
  outcomeThen: '@outcome-then',
  missed: '@missed',
  finding: '@finding',
  heldOutOutcome: '@held-out-outcome',
} as const;

/** What the column `row` holds for a case that no row of the decision table takes. */
export const NO_ROW = 'none';

/** A condition as a form holds it. It compares the column with `values`, or with the column `peer`. */
interface Filter {
  readonly column: string;
  readonly test: string;
  readonly values: readonly string[];
  readonly peer?: string;
}

/** Whose outcomes the table shows. With none of these, it shows those of the rules in force. */
interface RulesChoice {
  readonly proposal?: number;
  readonly inquiry?: number;
  /** A change that is not proposed yet, as JSON. */
  readonly draft?: string;
}

export interface CaseQuery extends RulesChoice {
  readonly concept: string;
  readonly search?: string;
  /** Filters as `writeFilter` writes them. A case must pass them all. */
  readonly where?: string[];
  /** A column's id, after a minus sign for descending order. */
  readonly sort?: string;
  /** The ids of the columns to show. */
  readonly columns?: string[];
}

const WITH_PEER = '-column';

/** Writes a filter as in `amount:between:100|500` or `spent:above-column:budget`. */
export function writeFilter({ column, test, values, peer }: Filter): string {
  const name = column.replace(/[\\:]/g, '\\$&');
  const operands = (peer === undefined ? values : [peer]).map((one) =>
    one.replace(/[\\|]/g, '\\$&'),
  );
  const start = `${name}:${test}${peer === undefined ? '' : WITH_PEER}`;
  return operands.length === 0 ? start : `${start}:${operands.join('|')}`;
}

export const makeFilter = (column: string, test: string, ...values: (string | number)[]) =>
  writeFilter({ column, test, values: values.map(String) });

/** A value of the column `answerPairs`. It is the same whichever of the two answers comes first. */
export const writeAnswerPair = (one: string, other: string) => [one, other].sort().join(' + ');

/** Undefined for text that is no filter. */
export function parseFilter(text: string): Filter | undefined {
  const [, name, test, rest = ''] = /^((?:\\.|[^\\:])+):([a-z-]+)(?::(.*))?$/s.exec(text) ?? [];
  if (name === undefined || test === undefined) return undefined;
  const unescape = (part: string) => part.replace(/\\(.)/gs, '$1');
  const values = (rest.match(/(?:\\.|[^|])+/gs) ?? []).map(unescape);
  const column = unescape(name);
  if (!test.endsWith(WITH_PEER)) return { column, test, values };
  return { column, test: test.slice(0, -WITH_PEER.length), values: [], peer: values[0] ?? '' };
}

export function writeCaseQuery({ where = [], columns = [], ...single }: CaseQuery): string {
  const params = new URLSearchParams();
  for (const name of ['concept', 'proposal', 'inquiry', 'draft', 'search', 'sort'] as const)
    if (single[name]) params.set(name, String(single[name]));
  for (const filter of where) params.append('where', filter);
  for (const column of columns) params.append('columns', column);
  // These need no escape in a query, and the address is easier to read with them left alone.
  return params.toString().replace(/%3A|%40|%2F/g, decodeURIComponent);
}

export function parseCaseQuery(text: string, concept: string): CaseQuery {
  const params = new URLSearchParams(text);
  const getText = (name: string) => params.get(name) || undefined;
  const getId = (name: string) => Number(params.get(name)?.match(/^\d{1,9}$/)?.[0]) || undefined;
  const columns = params.getAll('columns');
  return {
    concept,
    proposal: getId('proposal'),
    inquiry: getId('inquiry'),
    draft: getText('draft'),
    search: getText('search'),
    sort: getText('sort'),
    where: params.getAll('where'),
    columns: columns.length > 0 ? columns : undefined,
  };
}

export const addressCases = (query: CaseQuery) => `/cases?${writeCaseQuery(query)}`;

export const addressCase = (concept: string, instance: string) =>
  `/cases/${instance}?${writeCaseQuery({ concept })}`;
