import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sqlScript } from '@/server/formats/sql/script';
import { writeMentions } from '@/server/formats/sql/words';
import { containsPhrase, readPhrase } from '@/server/logic/words/phrases';
import { tokenise } from '@/server/logic/words/tokenise';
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

test('a text is split into words as it is here, in any script', async () => {
  const texts = [
    'Straße 5',
    'STRASSE',
    'cafe\u0301-au-lait',
    'ｶﾞｽ代',
    'a%b_c\\d',
    'x・y',
    '😀refund',
    'ﬁne',
  ];
  const phrases = [
    'strasse',
    '^cafe au',
    'ガス',
    'b c',
    'c d',
    'x y',
    'refund',
    'fi*',
    '5',
    '%',
    'lait*',
  ];
  for (const phrase of phrases) {
    const { rows } = await pool.query(
      `SELECT text FROM unnest($1::text[]) AS text WHERE ${writeMentions('text', [phrase])}`,
      [texts],
    );
    const expected = texts.filter((text) => containsPhrase(tokenise(text), readPhrase(phrase)));
    expect(
      rows.map(({ text }) => text),
      phrase,
    ).toEqual(expected);
    expect(expected.length > 0).toBe(phrase !== '%');
  }
});

test('a count in plain Prolog is translated too', async () => {
  const clause = readClause('ok(C) :- aggregate_all(count, bill_claim(_, C), N), N > 1.');
  await pool.query(writeScript([clause]));
  const { rows } = await pool.query(
    'SELECT id FROM unnest($1::text[]) AS id WHERE precedent.ok(id)',
    [CLAIMS],
  );
  const holds = (id) =>
    solve(FACTS.withClauses([clause]), compound('ok', [atom(id)])).all().length > 0;
  expect(rows.map(({ id }) => id)).toEqual(CLAIMS.filter(holds));
  expect(rows.length).toBeGreaterThan(0);
});
