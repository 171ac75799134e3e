import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { describe, expect, test } from 'vitest';
import { readClause } from '@/server/logic/syntax/read';
import { canonical, meaning } from '../learn/combined-induction/expert';
import { precedent } from '../support/command';
import { COMMAND, ROOT } from '../support/paths';

const FAMILY = ['teach', 'examples/family/bk.pl', '--goal', 'related(christopher, christine)'];
const SIBLINGS = 'related(X,Y) :- parent(Z,X), parent(Z,Y)';
const RINGO = 'related(X,Y) :- parent(ringo,X), parent(ringo,Y)';

test('a script answers each line as it comes, and the command ends while its input is still open', async () => {
  const child = spawn(process.execPath, [...COMMAND, ...FAMILY, '--json'], {
    cwd: ROOT,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const closed = once(child, 'close');
  const lines = [];
  for await (const text of createInterface({ input: child.stdout })) {
    const line = JSON.parse(text);
    lines.push(line);
    if (line.ask)
      child.stdin.write(`${meaning(RINGO)({ ...line, clause: readClause(line.clause) })[0]}\n`);
  }
  expect(await closed).toEqual([0, null]);
  expect(lines).toEqual([
    {
      ask: 'solution',
      clause: 'related(christopher,christine):-parent(janice,christopher),parent(janice,christine)',
    },
    {
      ask: 'solution',
      clause: 'related(christopher,christine):-parent(ringo,christopher),parent(ringo,christine)',
    },
    {
      ask: 'instance',
      clause: 'related(jessica,george):-parent(ringo,jessica),parent(ringo,george)',
    },
    { rule: 'related(X,Y):-parent(ringo,X),parent(ringo,Y)', questions: 1 },
  ]);
});

test('a person reads sentences and reasons, and only the rule goes to standard output', () => {
  const { status, stdout, stderr } = precedent(FAMILY, { input: '\uFEFFN\r\n\r\n Yes \r\ny' });
  expect([status, canonical(stdout)]).toEqual([0, canonical(RINGO)]);
  expect(stderr).toContain('because janice is a parent of christopher');
  expect(stderr).toContain('If yes: Person and Relative can be anything.');
});

test('at the end of the input it gives the rule so far, both boundaries and what is undecided', () => {
  const { status, lines } = precedent([...FAMILY, '--json'], { input: 'y\n' });
  const { rule, general, specific, undecided } = JSON.parse(lines.at(-1)!);
  expect(status).toBe(0);
  expect([rule, ...general].map(canonical)).toEqual([canonical(SIBLINGS), canonical(SIBLINGS)]);
  expect(specific.map(canonical)).toEqual([canonical(JSON.parse(lines[0]).clause)]);
  expect(undecided).toEqual(['X', 'Y', 'Z']);
});

describe('with no rule to give', () => {
  const cup = (goal: string) => ['teach', 'examples/cup/bk.pl', '--json', '--goal', goal];
  test.each([
    ['no solution', cup('cup(bob)'), '', 1, 'has no solution'],
    ['every solution rejected', cup('cup(X)'), 'n\nn\n', 1, 'No solution was accepted'],
    ['no input', cup('cup(X)'), '', 1, 'No solution was accepted'],
    ['an answer that is none', cup('cup(X)'), 'maybe\n', 2, '"maybe" is not an answer'],
    ['a plain fact', cup('small(X)'), 'y\n', 2, 'plain fact'],
    ['a budget that runs out', [...FAMILY, '--budget', '2'], '', 3, 'Gave up'],
  ])('%s', (_, args, input, expected, message) => {
    const { status, stdout, stderr } = precedent(args, { input });
    expect(status).toBe(expected);
    expect(stderr).toContain(message);
    expect(stdout).not.toContain('"rule"');
  });
});
