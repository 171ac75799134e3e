import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prologProgram } from '@/server/formats/prolog-program';
import { Knowledge } from '@/server/logic/knowledge';
import { readProgram } from '@/server/logic/syntax/read';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { createFolder } from '../support/command';

/** Loads the export in SWI-Prolog, and gives all that it prints, warnings included. */
function runInSwi(facts, rules, goal, { concept = 'ok/1', withFacts = true } = {}) {
  const promotion = {
    kind: 'definition',
    ordered: concept === 'ok/2',
    rules: readProgram(rules).clauses,
  };
  const knowledge = Knowledge.fromText(facts).withPromoted(concept, promotion);
  const phrasebook = new Phrasebook(knowledge.templates);
  const program = prologProgram({
    knowledge,
    phrasebook,
    concepts: [concept],
    heading: 'Test',
    withFacts,
  });
  const file = join(createFolder({ 'release.pl': program }), 'release.pl');
  const { stdout, stderr } = spawnSync('swipl', ['-q', '-g', goal, '-t', 'halt', file], {
    encoding: 'utf8',
  });
  return stderr + stdout;
}

const LIST = 'findall(X, (member(X, [a, b, 7]), ok(X)), All), print(All)';

describe.skipIf(spawnSync('swipl', ['--version']).error)('an export in SWI-Prolog', () => {
  test("keeps the team's meaning of names that SWI-Prolog has built in", () => {
    const facts =
      'number(a). number(b). length(a, 3). length(b, 9). string(a). name(a, ann). portray(a).';
    const rule = 'ok(X) :- number(X), length(X, L), L < 5, string(X), name(X, ann), portray(X).';
    expect(runInSwi(facts, rule, LIST)).toBe('[a]');
  });

  test('declares predicates, and compares with values, that are named like operators', () => {
    const facts = 'table(a, dynamic). table(b, table). public(b). xor(a, 1).';
    const rule =
      "ok(X) :- 'table'(X, T), T \\= 'table', ( T = 'dynamic' ; T = public ), \\+ public(X), xor(X, 1).";
    expect(runInSwi(facts, rule, LIST)).toBe('[a]');
    expect(runInSwi(facts, rule, LIST, { withFacts: false })).toBe('[]');
  });

  test('gives a referral as an outcome', () => {
    const rules = 'ok(X, big) :- size(X, 9), throw(refer). ok(X, small) :- size(X, 1).';
    const goal = 'forall(member(X, [a, b, c]), (precedent_outcome(ok(X), O), write(O)))';
    expect(runInSwi('size(a, 9). size(b, 1).', rules, goal, { concept: 'ok/2' })).toBe(
      '(refer)small(no rule)',
    );
  });
});
