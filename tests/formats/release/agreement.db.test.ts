// The prover is the reference. It decides from facts that carry no schema, so it never takes the fast path.
import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import { evaluate } from 'feelin';
import { expect, test } from 'vitest';
import { toDecisionTable, writeDmn } from '@/server/formats/dmn/write';
import { packRelease } from '@/server/formats/release/pack';
import { readRowTable } from '@/server/formats/release/row-table';
import { writeCaseExpression } from '@/server/formats/sql/case-expression';
import { sqlScript } from '@/server/formats/sql/script';
import { atom, compound, variable } from '@/server/logic/term';
import { listParts } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { writeCalculatedColumns } from '@/server/model/formulas/calculated-columns';
import { formatDate } from '@/server/model/values/dates';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { buildCaseSchema } from '@/server/runtime/cases/case-schema';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';
import { makeReferring } from '@/server/runtime/refer';
import { decideRow } from '@/server/runtime/row-rules';
import { CLAIMS, condition, loadFacts, records } from '../../model/conditions/arbitraries';
import { GRADES, SCHEMA as BASE } from '../../model/conditions/support';
import { freshDatabase } from '../../support/database';
import { bundleRuntime, loadDmn } from './support';

const { pool } = await freshDatabase();

const own = (column, row = 'Row') => ({ kind: 'column', row, links: [], column });
const LEFT = {
  ...{ header: 'left', predicate: 'left', type: 'number', role: 'usable' },
  formula: { kind: 'formula', operation: 'subtract', operands: [own('budget'), own('spent')] },
};
const SCHEMA = {
  tables: BASE.tables.map((table, at) => ({
    ...table,
    columns: [
      ...table.columns.map((one) => (one.predicate === 'filed' ? { ...one, hasTimes: true } : one)),
      ...(at === 0 ? [LEFT] : []),
    ],
  })),
};
const phrasebook = new Phrasebook([], SCHEMA);

/** Only values that an import could have stored. `paid` is a column of dates without times. */
const tables = records.map((all) => {
  const tidy = (cells) => ({
    ...cells,
    ...(typeof cells.trim === 'number' && { trim: undefined }),
    ...(cells.risk && !GRADES.includes(cells.risk) && { risk: undefined }),
    ...(cells.paid && { paid: Math.floor(cells.paid) }),
  });
  return new Map([...all].map(([id, cells]) => [id, tidy(cells)]));
});
const overspent = {
  kind: 'test',
  subject: own('left', 'C'),
  test: { kind: 'below', value: { kind: 'integer', value: 0 } },
};
const needsOtherRows = (conditions) =>
  listParts(conditions).some((part) => part.links?.length > 0 || part.test?.kind === 'mentions');

function ruleSets(conditions) {
  const rule = fc.record({
    conditions: fc.array(fc.oneof({ weight: 9, arbitrary: conditions }, fc.constant(overspent)), {
      minLength: 1,
      maxLength: 2,
    }),
    refers: fc.nat(5).map((roll) => roll === 3),
  });
  return fc.record({
    rules: fc.array(rule, { minLength: 1, maxLength: 3 }),
    hasClasses: fc.boolean(),
    tables,
  });
}

function build({ rules, hasClasses, tables: rows }) {
  const concept = hasClasses ? 'ok/2' : 'ok/1';
  const clauses = rules.map(({ conditions, refers }, at) => {
    const head = compound('ok', [variable('C'), ...(hasClasses ? [atom(`class${at}`)] : [])]);
    const clause = toClause({ head, conditions }, SCHEMA);
    return refers ? makeReferring(clause) : clause;
  });
  const plain = loadFacts(rows)
    .withClauses(writeCalculatedColumns(SCHEMA))
    .withPromoted(concept, { kind: 'definition', ordered: hasClasses, rules: clauses });
  const knowledge = plain.withSource(plain.sourceBuilder().build({ schema: SCHEMA }));
  const byProver = CLAIMS.map((id) =>
    decide({ concept, knowledge: plain, phrasebook }, { subjects: [atom(id)] }, { reasons: true }),
  );
  const schema = buildCaseSchema(knowledge, { id: concept, classes: hasClasses ? [] : null });
  return { concept, knowledge, schema, byProver, outcomes: byProver.map(writeOutcome) };
}

/** The bundle that every exported module holds. It is compiled once, and given each release as JSON. */
const runtime = compileFunction(`${bundleRuntime()}; return precedentRuntime;`)();

function exportModule(schema, facts) {
  const runnable = packRelease([schema], { phrasebook, facts, fixed: new Set(['warm/1']) });
  return { decide: runtime.openRelease(JSON.parse(JSON.stringify(runnable))) };
}

const spell = (cells, toDate = String) =>
  Object.fromEntries(
    Object.entries(cells).map(([name, value]) => [
      name,
      value === undefined
        ? null
        : ['filed', 'paid'].includes(name)
          ? toDate(formatDate(value), name)
          : value,
    ]),
  );

const SQL_TYPES = { number: 'numeric', date: 'timestamp', set: 'text[]' };

async function loadOwnTables(rows) {
  for (const { name, columns } of BASE.tables) {
    const types = columns.map(({ header, type }) => `"${header}" ${SQL_TYPES[type] ?? 'text'}`);
    const prefix = name === 'customers' ? 'k' : name[0];
    const json = [...rows]
      .filter(([id]) => id[0] === prefix)
      .map(([id, cells]) => ({ id, ...spell(cells) }));
    await pool.query(
      `CREATE TABLE IF NOT EXISTS ${name} (id text, ${types.join()}); DELETE FROM ${name}`,
    );
    await pool.query(
      `INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`,
      [JSON.stringify(json)],
    );
  }
}

async function selectOutcomes(expression) {
  const { rows } = await pool.query(`SELECT ${expression} AS outcome FROM claims ORDER BY id`);
  return rows.map(
    ({ outcome }) => ({ true: 'yes', false: 'no', null: '(no rule)' })[outcome] ?? outcome,
  );
}

async function checkAll(sample) {
  const { concept, knowledge, schema, byProver, outcomes } = build(sample);
  const rows = sample.tables;
  const inApp = CLAIMS.map((id) =>
    decide({ concept, knowledge, phrasebook }, { subjects: [atom(id)] }, { reasons: true }),
  );
  expect(inApp.map(writeOutcome), 'the app').toEqual(outcomes);
  for (const [at, { reasons, rule }] of inApp.entries()) {
    expect(rule).toBe(byProver[at].rule);
    if (rule) expect(reasons).toEqual(byProver[at].reasons);
    else expect(reasons.toSorted()).toEqual(byProver[at].reasons.toSorted());
  }

  const asApi = inApp.map((one) => ({
    outcome: writeOutcome(one),
    rule: Number(one.rule?.promoted) || null,
    reasons: one.reasons,
  }));
  const whole = exportModule(schema, 'all');
  expect(
    CLAIMS.map((id) => whole.decide('ok', null, { id })),
    'JavaScript',
  ).toEqual(asApi);

  await loadOwnTables(rows);
  await pool.query(
    sqlScript({ knowledge, phrasebook, concepts: [concept], heading: 'Test', withFacts: true }),
  );
  expect(await selectOutcomes('precedent.ok(id)'), 'the SQL script').toEqual(outcomes);
  const table = readRowTable(knowledge, concept);
  const expression = writeCaseExpression(table, {
    phrasebook,
    heading: 'Test',
    names: { columns: 'headers' },
  });
  expect(await selectOutcomes(expression), 'the CASE expression').toEqual(outcomes);
  const isFast = decideRow(knowledge, concept, { subjects: [atom('c0')] }) !== undefined;
  return { table, schema, outcomes, asApi, isFast };
}

test('the app, the JavaScript and both forms of SQL agree, with linked rows, formulas, sets and words', async () => {
  const seen = new Set();
  let fast = 0;
  for (const sample of fc.sample(ruleSets(fc.oneof(condition(1), condition(2))), {
    seed: 16,
    numRuns: 40,
  })) {
    const { outcomes, isFast, schema, asApi } = await checkAll(sample);
    outcomes.forEach((outcome) => seen.add(outcome));
    fast += Number(isFast);
    // A case that is given with its linked rows has no siblings, so rules about those are not compared.
    if (
      listParts(sample.rules.flatMap((rule) => rule.conditions)).some(
        (part) => part.links?.length > 1,
      )
    )
      continue;
    const bare = exportModule(schema, 'none');
    const given = CLAIMS.map((id) => {
      const cells = sample.tables.get(id);
      const bills = [...sample.tables.values()].filter((one) => one.bill_claim === id);
      return bare.decide('ok', {
        ...spell(cells),
        bills,
        customers: sample.tables.get(cells.customer),
      });
    });
    expect(
      given.map(({ outcome, rule }) => [outcome, rule]),
      'by values',
    ).toEqual(asApi.map(({ outcome, rule }) => [outcome, rule]));
  }
  expect([...seen].sort()).toEqual([
    '(no rule)',
    '(refer)',
    'class0',
    'class1',
    'class2',
    'no',
    'yes',
  ]);
  expect(fast).toBeGreaterThan(20);
});

test('DMN agrees with them on rules about one row, missing values included', async () => {
  const conditions = fc.oneof(condition(0), condition(1)).filter((one) => !needsOtherRows([one]));
  const toDate = (text, name) =>
    evaluate(
      name === 'paid'
        ? `date("${text}")`
        : `date and time("${`${text} 00:00:00`.slice(0, 19).replace(' ', 'T')}")`,
    ).value;
  for (const sample of fc.sample(ruleSets(conditions), { seed: 17, numRuns: 40 })) {
    const { table, outcomes } = await checkAll(sample);
    const xml = writeDmn([toDecisionTable(table, phrasebook)], {
      name: 'Test',
      namespace: 'urn:test',
      heading: '',
    });
    const run = await loadDmn(xml);
    const inDmn = CLAIMS.map(
      (id) => run('ok', spell(sample.tables.get(id), toDate)) ?? '(no rule)',
    );
    expect(inDmn, xml).toEqual(outcomes);
  }
});
