import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { prologProgram } from '@/server/formats/prolog-program';
import { Knowledge } from '@/server/logic/knowledge';
import { solve } from '@/server/logic/solve';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { atom, compound, variable, type Clause } from '@/server/logic/term';
import { substitute } from '@/server/logic/terms';
import { prepareConditions } from '@/server/model/conditions/evaluate';
import { createRecordReader } from '@/server/model/conditions/row-reader';
import { listParts } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { CLAIMS, clauseText, condition, HEAD, loadFacts, records, WARM } from './arbitraries';
import { outline, readClause, SCHEMA } from './support';

const RUNS = 200;
const TABLES = fc.sample(records, { seed: 1, numRuns: 6 }).map((tables) => ({
  tables,
  knowledge: loadFacts(tables, 'big(C, S) :- spent(C, S), S > 2.'),
}));
const tables = fc.nat(TABLES.length - 1);
const conditions = fc.array(condition(2), { minLength: 1, maxLength: 2 });
const write = (some, head = HEAD) => toClause({ head, conditions: some }, SCHEMA);

/** The distinct answers of the clause about each claim. Throws where the prover gives up. */
function prove(knowledge: Knowledge, clause: Clause) {
  const known = knowledge.withClauses([clause]);
  return CLAIMS.flatMap((id) => {
    const found = solve(known, substitute(clause.head, new Map([['C', atom(id)]]))).all();
    return [...new Set(found.map(({ goal }) => writeTerm(goal).replace(/_\w*/g, '_')))].sort();
  });
}

function evaluate(rows, some) {
  const reader = { ...createRecordReader(rows), kind: () => (value) => WARM.includes(value) };
  const holds = prepareConditions(some, { schema: SCHEMA, reader, row: 'C' });
  return CLAIMS.filter(holds).map((id) => `ok(${id})`);
}

test('the evaluator agrees with the prover on tables with missing values', () => {
  let mixed = 0;
  fc.assert(
    fc.property(tables, conditions, (at, some) => {
      const expected = prove(TABLES[at]!.knowledge, write(some));
      expect(evaluate(TABLES[at]!.tables, some)).toEqual(expected);
      if (expected.length > 0 && expected.length < CLAIMS.length) mixed++;
    }),
    { seed: 2, numRuns: RUNS },
  );
  expect(mixed).toBeGreaterThan(RUNS / 3);
});

test('conditions come back from a printed clause as conditions that mean the same', () => {
  fc.assert(
    fc.property(tables, conditions, (at, some) => {
      const clause = write(some);
      const back = toConditions(readClause(writeClause(clause)), SCHEMA).conditions;
      expect(back.map(outline)).toEqual(toConditions(clause, SCHEMA).conditions.map(outline));
      // A test that no value passes is written as `fail`, which is a plain goal.
      if (/\bfail\b/.test(writeClause(clause))) return;
      expect(
        listParts(back)
          .filter(({ kind }) => kind === 'goal')
          .map(outline),
      ).toEqual([]);
      expect(evaluate(TABLES[at]!.tables, back)).toEqual(evaluate(TABLES[at]!.tables, some));
    }),
    { seed: 3, numRuns: RUNS },
  );
});

test('a test of a column comes back as one condition, which then stays as it is', () => {
  fc.assert(
    fc.property(condition(0), (one) => {
      fc.pre(!/\bfail\b/.test(writeClause(write([one]))));
      const back = toConditions(write([one]), SCHEMA).conditions;
      expect(back.map(({ kind }) => kind)).toEqual(['test']);
      expect(toConditions(write(back), SCHEMA).conditions).toEqual(back);
    }),
    { seed: 4, numRuns: RUNS },
  );
});

test('a clause keeps its answers through conditions, and every goal is accounted for', () => {
  let answered = 0;
  fc.assert(
    fc.property(tables, clauseText, (at, text) => {
      const { knowledge } = TABLES[at]!;
      const clause = readClause(text);
      const rule = toConditions(clause, SCHEMA);
      expect(new Set(rule.goalIndexes.flat())).toEqual(new Set(clause.body.keys()));
      let expected;
      try {
        expected = prove(knowledge, clause);
      } catch {
        return;
      }
      expect(prove(knowledge, toClause(rule, SCHEMA))).toEqual(expected);
      if (expected.length > 0) answered++;
    }),
    { seed: 5, numRuns: RUNS * 2 },
  );
  expect(answered).toBeGreaterThan(RUNS / 2);
});

const hasSwipl = spawnSync('swipl', ['--version']).status === 0;

test.skipIf(!hasSwipl)(
  'an export gives the same answers in SWI-Prolog and here, whatever a team redefines',
  () => {
    const all = fc.sample(condition(2), { seed: 6, numRuns: 250 });
    const own =
      'member(x, y). append(x, y, z). sum_list(x, y). max_list(x, y). aggregate_all(x, y, z).';
    const clauses = all.map((one, at) =>
      write([one], compound('ok', [variable('C'), atom(`r${at}`)])),
    );
    const { tables: rows, knowledge: facts } = TABLES[0]!;
    const knowledge = facts.withText(own, 'own.pl').withClauses(clauses);
    const phrasebook = new Phrasebook(knowledge.templates);
    const program = prologProgram({
      knowledge,
      phrasebook,
      concepts: ['ok/2'],
      heading: 'Test',
      withFacts: true,
    });
    for (const name of [
      'precedent_mentions_v1',
      'precedent_days_between',
      'precedent_summary',
      'precedent_rank',
    ])
      expect(program).toMatch(new RegExp(`^${name}\\(`, 'm'));
    const expected = all
      .flatMap((one, at) => evaluate(rows, [one]).map((goal) => goal.replace(')', `,r${at})`)))
      .sort();

    const folder = mkdtempSync(join(tmpdir(), 'precedent-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'rules.pl'), `${program}\n${own}\n`);
    const goals = CLAIMS.flatMap((id) => ['-g', `forall(ok(${id}, R), writeln(ok(${id}, R)))`]);
    const swipl = spawnSync('swipl', ['-q', ...goals, '-t', 'halt', join(folder, 'rules.pl')], {
      encoding: 'utf8',
    });
    expect(swipl.stderr).not.toMatch(/error/i);
    expect([...new Set(swipl.stdout.trim().split('\n'))].sort()).toEqual(expected);

    const reread = Knowledge.fromText(`${program}\n${own}\n`, 'rules.pl');
    const ours = CLAIMS.flatMap((id) =>
      solve(reread, compound('ok', [atom(id), variable('R')])).all(),
    );
    expect([...new Set(ours.map(({ goal }) => writeTerm(goal)))].sort()).toEqual(expected);
  },
);
