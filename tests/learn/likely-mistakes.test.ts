import { expect, it } from 'vitest';
import { likelyMistakes } from '@/server/learn/active/mistakes';
import { atom } from '@/server/logic/term';

const examples = Array.from({ length: 20 }, (_, n) => ({ instance: atom(`c${n}`), label: 0 }));
const folds = [0, 1, 2, 3].map((fold) => [...examples.keys()].filter((n) => n % 4 === fold));
const dissenting =
  (...cases) =>
  (asked) =>
    asked.map((example) => Number(cases.includes(examples.indexOf(example))));

it('heeds a hypothesis that is outvoted once, but not one that is outvoted often', () => {
  // The first member never saw the cases 0, 4 and 8, and the second never saw 1.
  const members = [dissenting(0, 4, 8), dissenting(8, 1), dissenting(), dissenting()];
  const doubted = likelyMistakes({ lead: dissenting(8), members, folds }, examples);
  expect(doubted.map(({ index, votes }) => [index, votes])).toEqual([
    [8, 3],
    [1, 1],
  ]);
});
