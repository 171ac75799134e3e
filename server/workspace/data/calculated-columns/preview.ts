/** Tries a formula on a table's rows while someone types it. */
import { isPrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { FORMULA_ROW, type Subject } from '@/server/model/conditions/condition';
import { isNumber } from '@/server/model/conditions/goals';
import { listParts, makeKey } from '@/server/model/conditions/subjects';
import { toColumnClause } from '@/server/model/conditions/to-clause';
import { describeValues } from '@/server/model/formulas/add-columns';
import { sayFormula } from '@/server/model/formulas/say-formula';
import { writeFormula } from '@/server/model/formulas/write-formula';
import { getSubjectFormat } from '@/server/model/wording/conditions';
import { defineTask } from '@/server/workspace/core/task';
import { loadBasicKnowledge } from '../knowledge/load';
import { loadStoredSource } from '../sources/sources';
import { readStoredDataset } from '../tables/dataset';
import { type CalculatedTables, type FormulaDraft, loadCalculatedTables, readDraft } from './draft';
import { type Calculation, Calculator, formatCalculation } from './values';

const ROWS_SHOWN = 6;
const INPUTS_SHOWN = 4;

/** No column has this name, since a predicate that is made from a header has no spaces. */
const nameTrial = (index: number) => `previewed formula ${index}`;

/** The row's own values and summaries that go into a formula. */
function listShownInputs(formula: Subject): Subject[] {
  const own = listParts([formula]).flatMap((part) =>
    part !== formula && 'row' in part && part.row === FORMULA_ROW ? part : [],
  );
  return [...new Map(own.map((one) => [makeKey(one), one])).values()].slice(0, INPUTS_SHOWN);
}

/** A mistake in a formula is the usual state while someone types, so it is an answer and no error. */
function tryDraft(state: CalculatedTables, draft: FormulaDraft) {
  try {
    return readDraft(state, draft);
  } catch (error) {
    if (!isPrecedentError(error) || error.code !== 'bad-input') throw error;
    const [problem] = error.problems;
    return {
      message: problem?.message ?? error.message,
      character: problem?.place?.column ?? null,
    };
  }
}

export const previewFormula = defineTask({
  name: 'preview-formula',
  async run(view, draft: FormulaDraft) {
    const state = await loadCalculatedTables(view);
    const read = tryDraft(state, draft);
    if ('message' in read) return { problem: read, preview: null };
    const { schema } = state;
    const { table, subject } = read;
    const [knowledge, dataset] = await Promise.all([
      loadBasicKnowledge(view),
      loadStoredSource(view, draft.source).then(({ content }) => readStoredDataset(view, content)),
    ]);
    const inputs = listShownInputs(subject);
    const calculator = new Calculator(
      knowledge.withClauses(
        [subject, ...inputs].map((one, at) =>
          toColumnClause(nameTrial(at), FORMULA_ROW, one, schema),
        ),
      ),
    );

    const ids = dataset.tables.find(({ name }) => name === table.name)?.ids ?? [];
    const stride = Math.ceil(ids.length / LIMITS.previewedRows);
    const tried: { id: string; value: Calculation }[] = [];
    for (let row = 0; row < ids.length && calculator.steps < LIMITS.querySteps; row += stride)
      tried.push({ id: ids[row]!, value: calculator.calculate(nameTrial(0), ids[row]!) });

    const format = describeValues(subject, schema);
    const rows = chooseRows(tried).map(({ id, value }) => ({
      id: id.slice(table.idPrefix && id.startsWith(table.idPrefix) ? table.idPrefix.length : 0),
      inputs: inputs.map((input, at) =>
        formatCalculation(
          getSubjectFormat(input, schema),
          calculator.calculate(nameTrial(at + 1), id),
        ),
      ),
      value: formatCalculation(format, value),
    }));
    const numbers = tried
      .flatMap(({ value }) => (typeof value !== 'string' && isNumber(value) ? value : []))
      .sort((a, b) => Number(a.value) - Number(b.value));
    const [least = null, most = null] = [numbers[0], numbers.at(-1)].map(
      (value) => value && formatCalculation(format, value),
    );
    const preview = {
      sentence: sayFormula(subject, schema),
      type: format.type,
      isProtected: format.role === 'protected',
      idColumn: table.idColumn,
      inputs: inputs.map((input) => writeFormula(input, { schema, table, naming: 'headers' })),
      rows,
      tableRows: ids.length,
      tried: tried.length,
      missing: tried.filter(({ value }) => value === 'missing').length,
      failed: tried.filter(({ value }) => value === 'failed').length,
      least,
      most,
    };
    return { problem: null, preview };
  },
});

/** Rows with different values tell more than the first few, and one without a value tells why. */
function chooseRows<Row extends { value: Calculation }>(tried: readonly Row[]): Row[] {
  const identify = ({ value }: Row) => (typeof value === 'string' ? value : makeKey(value));
  const firsts = new Map(tried.toReversed().map((row) => [identify(row), row]));
  const distinct = tried.filter((row) => firsts.get(identify(row)) === row);
  const lacking = distinct.filter(({ value }) => typeof value === 'string');
  const chosen = new Set([...new Set([...lacking, ...distinct, ...tried])].slice(0, ROWS_SHOWN));
  return tried.filter((row) => chosen.has(row));
}
