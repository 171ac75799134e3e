import { describe, expect, test } from 'vitest';
import { writeLearnedProgram } from '@/server/formats/task/program';
import { readTables } from '@/server/formats/table/read';
import { taskOfTables } from '@/server/formats/task/tables';
import { NO_BIAS } from '@/server/learn/bias';
import { inferLanguage } from '@/server/learn/coverage/language';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { loadMethod } from '@/server/learn/registry';
import { runMethod } from '@/server/learn/run';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { subterms } from '@/server/logic/terms';
import { listParts } from '@/server/model/conditions/subjects';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { getSchema } from '@/server/model/schema/get-schema';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { memoryWorkspace } from '../support/workspace';
import { writeTestClause } from './tasks';

const REGIONS = ['north', 'south', 'east'];
const upTo = (count) => [...Array(count).keys()];
const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n');

/** Each claim is opened on the first day of a month or the last, so a day too many is no date. */
function claims(count, isReferred) {
  const random = seededRandom(3);
  const rows = upTo(count).map((n) => {
    const row = {
      claim_id: `c${n}`,
      spent: 100 + randomBelow(random, 900),
      budget: 100 + randomBelow(random, 900),
      region: n % 7 === 0 ? '' : REGIONS[randomBelow(random, 3)],
      opened: ['2025-01-31', '2025-03-01', '2025-08-31', '2025-10-01'][randomBelow(random, 4)],
    };
    return { ...row, class: isReferred(row, n) ? 'refer' : 'pay' };
  });
  return csv(rows);
}

const bills = (count) =>
  csv(
    upTo(2 * count).map((n) => ({
      bill_id: `b${n}`,
      claim_id: `c${n >> 1}`,
      state: n % 10 === 1 ? 'late' : 'paid',
    })),
  );

async function commandTask(files) {
  const read = Object.entries(files).map(([name, text]) =>
    readTables({ name, bytes: Buffer.from(text) }),
  );
  return taskOfTables((await Promise.all(read)).flat(), 'class').task;
}

const learn = async (method, task, settings?) =>
  runMethod(await loadMethod(method), task, settings);
const listClauses = ({ rules, boundaries }) => [
  ...rules.map(({ clause }) => clause),
  ...(boundaries?.general ?? []),
  ...(boundaries?.specific ?? []),
];

const METHODS = ['auto', 'foil', 'focl', 'version-space', 'relational-version-space', 'structure'];
const CONCEPTS = {
  'a category': ({ region }) => region === 'north',
  'a range': ({ spent }) => spent > 400 && spent < 600,
  'a date': ({ opened }) => opened === '2025-03-01',
};

async function expectConditions(method, files) {
  const task = await commandTask(files);
  const clauses = listClauses(await learn(method, task)).filter(({ body }) => body.length > 0);
  expect(clauses.length).toBeGreaterThan(0);
  for (const clause of clauses) {
    const { conditions } = toConditions(clause, getSchema(task.knowledge), task.knowledge);
    const kinds = listParts(conditions).map(({ kind }) => kind);
    expect(kinds, writeTestClause(clause)).not.toContain('goal');
    for (const term of subterms(clause.body)) {
      if (term.kind === 'integer' && term.value > 10_000_000)
        expect([20250131, 20250301, 20250831, 20251001]).toContain(term.value);
    }
  }
}

describe('every test of a column is a condition, and every threshold on dates is a date', () => {
  test.each(METHODS.flatMap((method) => Object.keys(CONCEPTS).map((name) => [method, name])))(
    '%s, learning %s',
    (method, name) => expectConditions(method, { 'claims.csv': claims(24, CONCEPTS[name]) }),
  );

  test.each([
    ['two columns compared', ({ spent, budget }) => spent > budget],
    ['a missing value', ({ region }) => region === ''],
    ['any category but one', ({ region, spent }) => region && region !== 'east' && spent > 600],
  ])('auto, learning %s', (_, concept) =>
    expectConditions('auto', { 'claims.csv': claims(120, concept) }),
  );

  test.each(['auto', 'foil'])('%s, learning about linked rows', (method) =>
    expectConditions(method, {
      'claims.csv': claims(60, (_, n) => n % 5 === 0),
      'bills.csv': bills(60),
    }),
  );
});

describe('a workspace', () => {
  const isOver = ({ spent, budget }) => spent > budget;
  const TABLES = {
    'one table': { 'claims.csv': claims(120, isOver) },
    'linked tables': {
      'claims.csv': claims(120, (row, n) => n % 5 === 0 || row.spent > row.budget + 300),
      'bills.csv': bills(120),
    },
  };

  async function workspaceTask(files) {
    const { workspace, owner } = await memoryWorkspace();
    const { concept } = await importFiles(workspace, owner, files, {});
    return (await taskOfConcept(workspace, concept)).task;
  }

  test.each(Object.keys(TABLES))('learns the same rules as the command from %s', async (name) => {
    const tasks = [await workspaceTask(TABLES[name]), await commandTask(TABLES[name])];
    for (const method of ['auto', 'foil']) {
      const [inApp, inCommand] = await Promise.all(
        tasks.map(async (task) =>
          (await learn(method, task)).rules.map(({ clause }) => writeTestClause(clause)),
        ),
      );
      expect(inApp.length).toBeGreaterThan(1);
      expect(inApp).toEqual(inCommand);
    }
  });

  test('still compares two columns beside a linked table, other rules and a bias', async () => {
    const task = await workspaceTask({ ...TABLES['one table'], 'bills.csv': bills(120) });
    const rules = [readClause('remote(C) :- region(C, north)')];
    const knowledge = task.knowledge.withPromoted('remote/1', { kind: 'definition', rules });
    const crowded = { ...task, knowledge, bias: { ...NO_BIAS, maxConditions: 8 } };
    const [rule, ...others] = writeLearnedProgram(crowded, await learn('auto', crowded));
    expect(rule).toMatch(/spent\(A, \w\).*budget\(A, \w\),\s+[BC] [<>=]+ [BC]/s);
    expect(others).toHaveLength(1);
  });
});

test('rules may use no text column, and no protected one even through a helper', () => {
  const columns = [
    { predicate: 'size', type: 'category', role: 'usable' },
    { predicate: 'note', type: 'text', role: 'usable' },
    { predicate: 'sex', type: 'category', role: 'protected' },
  ].map((column) => ({ ...column, header: column.predicate }));
  const empty = Knowledge.empty();
  const builder = empty.sourceBuilder();
  for (const text of ['size(a, big)', 'note(a, hello)', 'sex(a, f)', 'woman(X) :- sex(X, f)'])
    builder.add(readClause(text));
  const schema = { tables: [{ name: 'people', noun: 'person', idColumn: null, columns }] };
  const { modes } = inferLanguage({
    knowledge: empty.withSource(builder.build({ schema })),
    target: 'good/1',
    examples: [{ instance: readTerm('good(a)'), label: 1 }],
    bias: NO_BIAS,
    theory: [],
  });
  expect(modes.map(({ predicate }) => predicate)).toEqual(['size/2']);
});
