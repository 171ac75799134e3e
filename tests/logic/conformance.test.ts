import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { distinctProofs } from '@/server/logic/proofs/distinct';
import { solve } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { compound, integer, list } from '@/server/logic/term';
import { argsIf, substitute, listVariables } from '@/server/logic/terms';

/** The expected results were written by conformance/record.pl, run in SWI-Prolog 9. */
const folder = join(import.meta.dirname, 'conformance');
const knowledge = Knowledge.fromText(readFileSync(join(folder, 'program.pl'), 'utf8'));
const { operators } = knowledge;
const MOST_SOLUTIONS = 12;
const LAST = readGoal('digit(3)');

function written(term) {
  const numbered = listVariables(term).map((name, i) => [name, compound('$VAR', [integer(i)])]);
  return writeTerm(substitute(term, new Map(numbered)), { operators, numberVars: true });
}

function outcomes(source) {
  const goal = readGoal(source, { operators });
  const names = listVariables(goal).filter((name) => !name.startsWith('_'));
  const caught = readGoal('catch(Goal_, Ball_, true)');
  const search = solve(knowledge, substitute(caught, new Map([['Goal_', goal]])), {
    only: (name) => !name.startsWith('_'),
  });
  const texts = search.take(MOST_SOLUTIONS).map(({ bindings }) => {
    const ball = bindings.get('Ball_');
    if (ball.kind === 'variable') return written(list(names.map((name) => bindings.get(name))));
    const [formal] = argsIf(ball, 'error', 2) ?? [];
    return written(formal ? compound('error', [formal]) : compound('thrown', [ball]));
  });
  expect(search.status).not.toBe('gave-up');
  return texts.join(' ; ') || 'no';
}

describe.each(readdirSync(join(folder, 'goals')))('%s', (file) => {
  const lines = readFileSync(join(folder, 'goals', file), 'utf8')
    .trimEnd()
    .split('\n');
  const cases = lines.map((line) => line.split('  ==>  '));

  test.each(cases)('%s', (source, expected) => {
    expect(outcomes(source)).toBe(expected);
  });

  test('every solution has a proof, which costs no steps', () => {
    const plain = cases.filter(
      ([source, expected]) => !/error\(|thrown\(/.test(expected) && !source.includes('_X'),
    );
    for (const [source] of plain) {
      // A goal after it shows whether it left the proof's log in order.
      const goal = compound(',', [compound('call', [readGoal(source, { operators })]), LAST]);
      const [without, withProofs] = [false, true].map((proofs) =>
        solve(knowledge, goal, { proofs }).take(MOST_SOLUTIONS),
      );
      const summary = ({ goal, steps }) => [written(goal), steps];
      expect(withProofs.map(summary), source).toEqual(without.map(summary));
      for (const { proof } of withProofs) expect(proof.children.at(-1).goal, source).toEqual(LAST);
      expect(distinctProofs(knowledge, goal).take(1).length, source).toBe(
        Math.min(1, without.length),
      );
    }
  });
});
