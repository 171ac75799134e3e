import { build } from 'esbuild';
import { describe, expect, test, vi } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { getCompiledProgram } from '@/server/logic/prover/program';
import { makeRoomForFacts } from '@/server/logic/prover/query-facts';
import { readProgram } from '@/server/logic/syntax/read';
import { atom, integer } from '@/server/logic/term';
import { decide } from '@/server/runtime/decide';
import { writeOutcome } from '@/server/runtime/decision';

vi.mock('@/server/limits', async (load) => ({
  LIMITS: { ...(await load()).LIMITS, decisionSteps: 20_000 },
}));

function makeRuleSet(concept, rules, background = '', kind = 'definition') {
  const promotion = { kind, ordered: concept.endsWith('/2'), rules: readProgram(rules).clauses };
  return { concept, knowledge: Knowledge.fromText(background).withPromoted(concept, promotion) };
}

const about = (id, facts = '') => ({
  subjects: [atom(id)],
  facts: readProgram(facts).clauses.map(({ head }) => head),
});

const brief = (decision) => [writeOutcome(decision), decision.rule?.promoted];

describe('a rule that refers', () => {
  const FACTS = 'amount(a, 10). amount(b, 9000). amount(c, 700).';
  const approved = makeRuleSet(
    'approved/1',
    'approved(C) :- amount(C, A), A < 100. approved(C) :- amount(C, A), A > 5000, throw(refer).',
    `${FACTS} queried(C) :- \\+ approved(C).`,
  );

  test('stands beside yes and no', () => {
    expect(['a', 'b', 'c'].map((id) => brief(decide(approved, about(id))))).toEqual([
      ['yes', '1'],
      ['(refer)', '2'],
      ['no', undefined],
    ]);
    const { conclusion, reasons } = decide(approved, about('b'), { reasons: true });
    expect(conclusion).toMatch(/^A person must decide whether/);
    expect(reasons.join()).toMatch(/9,?000/);
  });

  test('refers a concept that depends on it, even under a negation', () => {
    expect(decide({ ...approved, concept: 'queried/1' }, about('b')).kind).toBe('refer');
  });

  test('is not a class called refer', () => {
    const rules = 'route(C, refer) :- amount(C, 10). route(_, desk) :- throw(refer).';
    const route = makeRuleSet('route/2', rules, FACTS);
    expect(brief(decide(route, about('a')))).toEqual(['refer', '1']);
    expect(brief(decide(route, about('b')))).toEqual(['(refer)', '2']);
  });
});

test('the rule is found behind a shortcut and behind a table', () => {
  const links = 'link(a, b). link(b, c). goal(c). ';
  const rules = 'reaches(X) :- goal(X). reaches(X) :- link(X, Y), reaches(Y).';
  expect(brief(decide(makeRuleSet('reaches/1', rules, links), about('a')))).toEqual(['yes', '2']);
  const quick = makeRuleSet('reaches/1', 'reaches(X) :- link(X, c).', links + rules, 'shortcut');
  expect(brief(decide(quick, about('b')))).toEqual(['yes', '1']);
  expect(brief(decide(quick, about('c')))).toEqual(['yes', undefined]);
});

test('a rule that names no class is a fault', () => {
  expect(decide(makeRuleSet('p/2', 'p(_, _).'), about('a'))).toMatchObject({ cause: 'fault' });
});

test('answers that one case tabled do not pay for the next', () => {
  const text = `:- table slow/1.
    slow(_) :- down(4000).
    down(0) :- !.
    down(N) :- M is N - 1, down(M).
    p(Count) :- forall(between(1, Count, N), slow(N)).`;
  const ruleSet = { concept: 'p/1', knowledge: Knowledge.fromText(text) };
  const kinds = [1, 2, 3, 4].map((count) => decide(ruleSet, { subjects: [integer(count)] }).kind);
  expect([kinds[0], kinds[3]]).toEqual(['yes', 'gave-up']);
});

test('the facts of a case reach no other case, and add no code and no constant', () => {
  const ruleSet = makeRuleSet('big/1', 'big(C) :- size(C, S), S > 5.', 'size(known, 9).');
  const first = about('new', 'size(new, 7.25).');
  expect(decide(ruleSet, first, { reasons: true }).kind).toBe('yes');
  const program = getCompiledProgram(makeRoomForFacts(ruleSet.knowledge, first.facts));
  const measure = () => [program.instructions.length, ruleSet.knowledge.constants.cells];
  const before = measure();
  expect(before[0]).toBeGreaterThan(20);
  expect(decide(ruleSet, about('other', 'size(other, 1.5).')).kind).toBe('no');
  expect(decide(ruleSet, about('new')).kind).toBe('no');
  expect(decide(ruleSet, about('known', 'size(other, 1.5).')).kind).toBe('yes');
  expect(measure()).toEqual(before);
});

test('the runtime bundles with no package and no Node module', async () => {
  const { metafile } = await build({
    entryPoints: ['server/runtime/decide.ts'],
    bundle: true,
    platform: 'neutral',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith('server/'))).toEqual([]);
});
