import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProgram } from '@/server/logic/syntax/read';
import { createFolder, precedent } from '../support/command';

const hasSwipl = spawnSync('swipl', ['--version']).status === 0;

const NOTES = ['Annulé hier', 'ANNULATION', 'ﾊﾞｽで退款', 'désannulé', 'all is well', '退了款'];
const tickets = Array.from({ length: 30 }, (_, at) => ({
  id: `t${at}`,
  note: `${NOTES[at % 6]} ${at}`,
  isUrgent: at % 6 < 3,
}));

test.skipIf(!hasSwipl)('printed rules that look for words run in SWI-Prolog and here', () => {
  const folder = createFolder({
    'bk.pl': [
      ':- encoding(utf8).',
      ...tickets.map(({ id, note }) => `note(${id}, '${note}').`),
    ].join('\n'),
    'exs.pl': tickets
      .map((one) => `${one.isUrgent ? 'pos' : 'neg'}(urgent(${one.id})).`)
      .join('\n'),
    'theory.pl': "urgent(T) :- note(T, Note), precedent_mentions_v1(Note, ['annul*', '退款']).",
  });
  const [bk, rules] = [join(folder, 'bk.pl'), join(folder, 'rules.pl')];
  writeFileSync(rules, `:- encoding(utf8).\n${precedent(['learn', folder]).stdout}`);
  const expected = tickets.filter(({ isUrgent }) => isUrgent).map(({ id }) => id);

  const goal = 'note(T, _), once(urgent(T))';
  const args = ['-q', '-g', `forall((${goal}), writeln(T))`, '-t', 'halt', bk, rules];
  const swipl = spawnSync('swipl', args, { encoding: 'utf8' });
  expect(swipl.stderr).toBe('');
  expect(swipl.stdout.trim().split('\n')).toEqual(expected);
  const { lines } = precedent(['query', bk, rules, '--goal', goal, '--json']);
  expect(lines.map((line) => JSON.parse(line).bindings.T)).toEqual(expected);
});

test('a section for other Prologs that never ends is an error', () => {
  const { problems } = readProgram(':- if(\\+ current_prolog_flag(dialect, precedent)).\np(a).');
  expect(problems.map(({ message }) => message)).toEqual([
    'This section has no end. Close it with :- endif.',
  ]);
});
