import { expect, test } from 'vitest';
import { foldConditions } from '@/components/ui/fold-conditions';
import { plainSentence, type Sentence } from '@/server/model/wording/sentence';

/** Words that start with a capital are variables. */
const sentence = (text: string): Sentence =>
  text
    .split(/([A-Z]\w*)/)
    .filter(Boolean)
    .map((part) => ({ kind: /^[A-Z]/.test(part) ? 'variable' : 'words', text: part }));

function folded(conclusion: string, conditions: string[]) {
  const rule = { conclusion: sentence(conclusion), conditions: conditions.map(sentence) };
  return foldConditions({ ...rule, clause: '' }).map(plainSentence);
}

test('a value and its tests read as one condition', () => {
  expect(
    folded('C is paid', [
      'the amount of C is A',
      'A is at least 40',
      'A is at most 300',
      'C is signed',
      'the age of C is Age',
      'Age is less than 3',
    ]),
  ).toEqual([
    'the amount of C is at least 40 and at most 300',
    'C is signed',
    'the age of C is less than 3',
  ]);
});

test.each([
  ['the conclusion', 'C pays A', ['the amount of C is A', 'A is at least 40']],
  ['a later condition', 'C is paid', ['the amount of C is A', 'A is at least 4', 'C has spent A']],
  ['an earlier condition', 'C is paid', ['C has spent A', 'the amount of C is A', 'A is odd']],
  ['its own test', 'C is paid', ['the amount of C is A', 'A is less than twice A']],
  ['a test further on', 'C is paid', ['the amount of C is A', 'C is signed', 'A is odd']],
])('a name that %s needs is kept', (_, conclusion, conditions) => {
  expect(folded(conclusion, conditions)).toEqual(conditions);
});
