import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { prologProgram } from '@/server/formats/prolog-program';
import { sqlScript } from '@/server/formats/sql/script';
import { Knowledge } from '@/server/logic/knowledge';
import { readClause } from '@/server/logic/syntax/read';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { Judge } from '@/server/workspace/decisions/deciding/judge';
import { freshDatabase } from '../support/database';

const { pool } = await freshDatabase();

function requestFor(program, clauses, { kind = 'definition', concept = 'ok/1' } = {}) {
  const rules = clauses.map((clause) => readClause(clause));
  const knowledge = Knowledge.fromText(program).withPromoted(concept, {
    kind,
    ordered: concept === 'ok/2',
    rules,
  });
  return {
    knowledge,
    phrasebook: new Phrasebook(knowledge.templates),
    concepts: [concept],
    heading: 'A test\nDROP TABLE events;',
    withFacts: true,
  };
}

async function inSql(request, ids, more = '') {
  await pool.query(`DROP SCHEMA IF EXISTS precedent CASCADE;\n${sqlScript(request)}\n${more}`);
  const {
    rows: [{ type }],
  } = await pool.query("SELECT proargtypes[0]::regtype AS type FROM pg_proc WHERE proname = 'ok'");
  const { rows } = await pool.query(
    `SELECT precedent.ok(${type === 'jsonb' ? 'to_jsonb(id)' : 'id'}) AS outcome FROM unnest($1::text[]) AS id`,
    [ids],
  );
  return rows.map(({ outcome }) =>
    outcome === true ? 'yes' : outcome === false ? 'no' : (outcome ?? '(no rule)'),
  );
}

function inProlog(knowledge, concept, ids) {
  const judge = new Judge({ knowledge, forConcept: () => knowledge });
  return ids.map((id) => judge.outcomeOf(concept, { case: `ok(${writeAtom(id)})`, facts: '' }));
}

const HELPERS = `
  :- dynamic age/2, score/2, colour/2, code/2, flag/1, owns/2.
  at_least(X, Y) :- number(X), ( var(Y) -> Y = X ; X >= Y ).
  older_than(P, Limit) :- age(P, A), A > Limit.
  warm(red). warm(orange).
  notable(P) :- flag(P).
  notable(P) :- owns(P, Q), colour(Q, C), warm(C).`;

const CONDITIONS = [
  'age(P, A), A >= 40',
  'age(P, B), B mod 7 =:= 3',
  'age(P, C), D is C * 2 - 90, abs(D) < 25',
  '\\+ age(P, _)',
  '\\+ older_than(P, 30)',
  'score(P, S), S / 2 =< 1.25',
  'score(P, T), age(P, E), T * 10 > E',
  'colour(P, red)',
  '\\+ colour(P, red)',
  'colour(P, K), K \\== blue',
  'colour(P, L), member(L, [green, blue])',
  '( flag(P) ; colour(P, green) )',
  '( flag(P) -> older_than(P, 20) ; colour(P, blue) )',
  'code(P, 2)',
  'code(P, more)',
  'code(P, N), at_least(N, 2)',
  'notable(P)',
  '\\+ notable(P)',
  'owns(P, O), \\+ flag(O)',
  'forall(owns(P, Z), flag(Z))',
];

const IDS = Array.from({ length: 14 }, (_, at) => `p${at}`);
const maybe = (values) => fc.option(values, { freq: 3 });
const person = fc.record({
  age: maybe(fc.integer({ min: -5, max: 80 })),
  score: maybe(fc.constantFrom('0.5', '2.5', '3', '4.75')),
  colour: maybe(fc.constantFrom('red', 'green', 'blue', 'orange')),
  code: maybe(fc.constantFrom('1', '2', '3', 'more')),
  owns: maybe(fc.constantFrom(...IDS)),
  flag: fc.boolean(),
});
const facts = fc
  .array(person, { minLength: IDS.length - 1, maxLength: IDS.length - 1 })
  .map((people) =>
    people
      .flatMap((one, at) =>
        Object.entries(one).flatMap(([name, value]) =>
          value === null || value === false
            ? []
            : `${name}(p${at}${value === true ? '' : `, ${value}`}).`,
        ),
      )
      .join('\n'),
  );
const bodies = fc.array(
  fc.shuffledSubarray(CONDITIONS, { minLength: 1, maxLength: 3 }).map((some) => some.join(', ')),
  { minLength: 1, maxLength: 3 },
);

describe('exported rules', () => {
  it('give the same answers on PostgreSQL and as Prolog, missing values included', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(facts, bodies, fc.boolean(), async (given, conditions, classes) => {
        const concept = classes ? 'ok/2' : 'ok/1';
        const clauses = conditions.map(
          (body, at) => `ok(P${classes ? `, class${at}` : ''}) :- ${body}.`,
        );
        const request = requestFor(`${HELPERS}\n${given}`, clauses, { concept });
        const expected = inProlog(request.knowledge, concept, IDS);
        expected.forEach((outcome) => seen.add(outcome));
        expect(await inSql(request, IDS)).toEqual(expected);
        expect(inProlog(Knowledge.fromText(prologProgram(request)), concept, IDS)).toEqual(
          expected,
        );
      }),
      { seed: 7, numRuns: 80 },
    );
    expect([...seen].sort()).toEqual(['(no rule)', 'class0', 'class1', 'class2', 'no', 'yes']);
  });

  it('take a NULL for a missing value', async () => {
    const nulls = "INSERT INTO precedent.age VALUES ('b', NULL);";
    const outcomes = (rule) => inSql(requestFor('age(a, 50).', [rule]), ['a', 'b', 'c'], nulls);
    expect(await outcomes('ok(P) :- age(P, _).')).toEqual(['yes', 'no', 'no']);
    expect(await outcomes('ok(P) :- \\+ (age(P, A), A < 30).')).toEqual(['yes', 'yes', 'yes']);
    expect(await outcomes('ok(P) :- \\+ age(P, 50).')).toEqual(['no', 'yes', 'yes']);
  });

  it("keep users' text as text", async () => {
    const nasty = `'); DROP TABLE events; --\n\\ "$$ 中`;
    const name = writeAtom(`${nasty}${'é'.repeat(60)}`);
    const request = requestFor(`${name}(${writeAtom(nasty)}, ${writeAtom(nasty)}).`, [
      `ok(P) :- ${name}(P, ${writeAtom(nasty)}).`,
    ]);
    expect(await inSql(request, [nasty, 'other'])).toEqual(['yes', 'no']);
    expect(inProlog(Knowledge.fromText(prologProgram(request)), 'ok/1', [nasty])).toEqual(['yes']);
  });

  it("include a shortcut's basic rules, unless those are recursive", async () => {
    const shortcut = (basic) =>
      requestFor(`p(a). q(b). next(c, b). ${basic}`, ['ok(X) :- p(X).'], { kind: 'shortcut' });
    expect(await inSql(shortcut('ok(X) :- p(X) ; q(X).'), ['a', 'b', 'c'])).toEqual([
      'yes',
      'yes',
      'no',
    ]);
    const recursive = shortcut('ok(X) :- p(X) ; q(X).\nok(X) :- ok(Y), next(X, Y).');
    expect(sqlScript(recursive)).toContain('are recursive and are left out');
    expect(await inSql(recursive, ['a', 'b'])).toEqual(['yes', 'no']);
    expect(prologProgram(recursive)).toContain(':- table ok/1.');
  });

  it.each([
    ['ok(X) :- next(X, Y), ok(Y).', 'ok/1 is recursive'],
    ['ok(X) :- next(X, Y), !, Y = b.', 'has a cut'],
    ['ok(X) :- ( next(X, Y) -> Y = b ; fail ).', 'comes first'],
    ['ok(X) :- findall(Y, next(X, Y), [_]).', 'findall/3'],
  ])('are refused as SQL, with the reason, for %s', (rule, reason) => {
    expect(() => sqlScript(requestFor('next(a, b).', [rule]))).toThrow(reason);
  });
});

describe('loading a second release', () => {
  const script = (facts, limit, more = {}) =>
    sqlScript({ ...requestFor(facts, [`ok(P) :- age(P, A), A > ${limit}.`]), ...more });
  const ask = async (sql) => (await pool.query({ text: sql, rowMode: 'array' })).rows.flat();
  const decided = () => ask("SELECT id FROM unnest(ARRAY['a', 'b']) AS id WHERE precedent.ok(id)");
  const FACTS = 'age(a, 50). age(b, 20).';
  beforeEach(() => pool.query(`DROP SCHEMA IF EXISTS precedent CASCADE;\n${script(FACTS, 30)}`));

  it('replaces the rules and the facts, and drops a concept that has gone', async () => {
    await pool.query(script(FACTS, 10));
    expect(await decided()).toEqual(['a', 'b']);
    expect(await ask('SELECT count(*)::int FROM precedent.age')).toEqual([2]);
    await pool.query(
      sqlScript(requestFor(FACTS, ['other(P) :- age(P, _).'], { concept: 'other/1' })),
    );
    await expect(decided()).rejects.toThrow('does not exist');
  });

  it('replaces a script of an earlier version, whose functions were bound to their tables', async () => {
    await pool.query(`DROP FUNCTION precedent.ok;
      CREATE FUNCTION precedent.ok(x text) RETURNS boolean LANGUAGE sql RETURN EXISTS (SELECT FROM precedent.age)`);
    await pool.query(script('age(a, 1). age(b, 2.5).', 2));
    expect(await decided()).toEqual(['b']);
  });

  it('keeps a view in the place of a table, and a view that calls a function', async () => {
    const columns = await ask(
      "SELECT attname FROM pg_attribute WHERE attrelid = 'precedent.age'::regclass AND attnum > 0",
    );
    await pool.query(`DROP TABLE precedent.age;
      CREATE VIEW precedent.age (${columns.map((name) => `"${name}"`)}) AS VALUES ('a', 5), ('b', 35);
      CREATE VIEW precedent.report AS SELECT precedent.ok('a') AS a, precedent.ok('b') AS b`);
    expect(await ask('TABLE precedent.report')).toEqual([false, true]);
    await pool.query(script(FACTS, 1));
    expect(await ask('TABLE precedent.report')).toEqual([true, true]);
    expect(await ask('SELECT count(*)::int FROM precedent.age')).toEqual([2]);
  });

  it('without facts keeps the rows that the user has put in', async () => {
    await pool.query(script('age(z, 1).', 10, { withFacts: false }));
    expect(await decided()).toEqual(['a', 'b']);
  });

  it('changes nothing if it fails', async () => {
    await pool.query("CREATE VIEW precedent.report AS SELECT precedent.ok('a')");
    const client = await pool.connect();
    await expect(client.query(script('age(1, 50).', 10))).rejects.toThrow();
    await client.query('ROLLBACK');
    client.release();
    expect(await decided()).toEqual(['a']);
  });
});

it('a column may be named like one of the columns that PostgreSQL gives every table', async () => {
  const program = 'xmin(a, 5). xmin(b, 1).';
  const request = requestFor(program, ['ok(P) :- xmin(P, X), X > 2.']);
  const template = {
    predicate: 'xmin/2',
    variables: ['Ctid', 'Xmin'],
    text: '{Ctid} starts at {Xmin}',
  };
  const named = { ...request, phrasebook: new Phrasebook([template]) };
  expect(sqlScript(named)).toContain('"xmin_2"');
  expect(await inSql(named, ['a', 'b'])).toEqual(['yes', 'no']);
});
