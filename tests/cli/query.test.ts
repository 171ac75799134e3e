import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, precedent } from '../support/command';

const FAMILY = 'examples/family/bk.pl';

function query(text, ...args) {
  return precedent(['query', join(createFolder({ 'p.pl': text }), 'p.pl'), ...args]);
}

test('JSON has one line for each solution, values as writeq prints them, and no _ variables', () => {
  const { status, lines } = query(
    'p(\'A b\', "s", 1). p(- 1, [x|_], 2).',
    '--goal',
    'p(X, Y, _N)',
    '--json',
  );
  expect(status).toBe(0);
  expect(JSON.parse(lines[0])).toEqual({ bindings: { X: "'A b'", Y: '"s"' } });
  expect(lines).toHaveLength(2);
});

test('several files are one program, and --limit stops an endless search', () => {
  const folder = createFolder({ 'a.pl': 'n(0).', 'b.pl': 'n(s(X)) :- n(X).' });
  const { status, lines } = precedent([
    'query',
    join(folder, 'a.pl'),
    join(folder, 'b.pl'),
    '--goal',
    'n(X)',
    '--limit',
    '2',
  ]);
  expect([status, lines]).toEqual([0, ['X = 0', 'X = s(0)']]);
});

test('--proof gives a tree, in JSON and as text', () => {
  const goal = ['query', FAMILY, '--goal', 'related(ringo, mary)', '--proof'];
  const { bindings, proof } = JSON.parse(precedent([...goal, '--json']).stdout);
  expect(bindings).toEqual({});
  expect(proof).toMatchObject({
    goal: 'related(ringo,mary)',
    children: [
      { goal: 'parent(ringo,christopher)', kind: 'fact', file: FAMILY },
      { children: [{ children: [] }] },
    ],
  });
  expect(precedent(goal).lines[2]).toMatch(
    /^ {4}parent\(ringo,christopher\) {2}% fact at examples/,
  );
});

test('no solution is status 1, with nothing on standard output', () => {
  expect(precedent(['query', FAMILY, '--goal', 'related(ringo, orphan)'])).toMatchObject({
    status: 1,
    stdout: '',
  });
});

test('giving up is status 3, after the solutions that were found', () => {
  const { status, lines, stderr } = query(
    'q(1). q(X) :- p(X).\np(X) :- p(Y), X is Y+1.',
    '--goal',
    'q(X)',
    '--budget',
    '1000',
  );
  expect([status, lines]).toEqual([3, ['X = 1']]);
  expect(stderr).toContain('Gave up after 1000 steps in p/1');
});

test.each([
  ['7 :- true.', 'true', /p.pl:1:1: The clause 7:-true starts with a number/],
  ['p(X) :- X > 1.', 'p(X)', /p.pl:1:1: X > 1 cannot be worked out/],
  ['parent(a, b).', 'parnet(X, Y)', /Did you mean parent\/2/],
  ['p(a).', 'p(', /--goal:1:/],
])('%s asked %s is status 2', (text, goal, message) => {
  expect(query(text, '--goal', goal)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('clauses apart are loaded, and a second arity gets a warning, in UTF-16 too', () => {
  const { lines, stderr } = query(
    Buffer.from('\ufeffp(é).\r\nq(1).\r\np(b).\r\np(c, d).', 'utf16le'),
    '--goal',
    'p(X)',
  );
  expect(lines).toEqual(['X = é', 'X = b']);
  expect(stderr).toMatch(/warning: .*p.pl:4:1/);
});
