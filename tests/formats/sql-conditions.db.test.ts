import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sqlScript } from '@/server/formats/sql/script';
import { solve } from '@/server/logic/solve';
import { atom, compound, variable } from '@/server/logic/term';
import { toClause } from '@/server/model/conditions/to-clause';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { CLAIMS, condition, loadFacts, records } from '../model/conditions/arbitraries';
import { readClause, SCHEMA } from '../model/conditions/support';
import { freshDatabase } from '../support/database';

const { pool } = await freshDatabase();
const FACTS = loadFacts(fc.sample(records, { seed: 1, numRuns: 1 })[0]);

function writeScript(clauses) {
  const knowledge = FACTS.withClauses(clauses);
  const concepts = clauses.map(({ head }) => `${head.name}/1`);
  const phrasebook = new Phrasebook(knowledge.templates);
  return sqlScript({ knowledge, phrasebook, concepts, heading: 'Test', withFacts: true });
}

test('tests of columns, their negations and counts of them decide in SQL as they do here', async () => {
  const of = fc.array(condition(0), { minLength: 2, maxLength: 3 });
  const conditions = fc.oneof(
    condition(0),
    fc.record({ kind: fc.constant('not' as const), of }),
    fc.record({ kind: fc.constant('at-least' as const), count: fc.constantFrom(1, 2), of }),
  );
  const clauses = fc
    .sample(conditions, { seed: 8, numRuns: 120 })
    .map((one, at) =>
      toClause({ head: compound(`r${at}`, [variable('C')]), conditions: [one] }, SCHEMA),
    );
  await pool.query(writeScript(clauses));
  const knowledge = FACTS.withClauses(clauses);
  for (const { head } of clauses) {
    const { rows } = await pool.query(
      `SELECT id FROM unnest($1::text[]) AS id WHERE precedent.${head.name}(id)`,
      [CLAIMS],
    );
    const holds = (id) => solve(knowledge, compound(head.name, [atom(id)])).all().length > 0;
    expect(
      rows.map(({ id }) => id),
      head.name,
    ).toEqual(CLAIMS.filter(holds));
  }
});

test.each([
  ['note(C, T), precedent_mentions_v1(T, [refund])', 'the test "mentions"'],
  ['filed(C, D), precedent_date_part(weekday, D, W), W > 5', 'the formula "weekday"'],
  ['aggregate_all(count, bill_claim(_, C), N), N > 2', 'the summary "count"'],
])('%s is refused by name', (body, reason) => {
  expect(() => writeScript([readClause(`ok(C) :- ${body}.`)])).toThrow(reason);
});
