import { expect, test } from 'vitest';
import { reportExceptions } from '@/server/learn/auto/diagnosis';
import { BitSet } from '@/server/learn/coverage/bit-set';
import { atom } from '@/server/logic/term';

test('a finding writes its counts with separators', () => {
  const examples = Array.from({ length: 22_793 }, (_, at) => ({ instance: atom(`c${at}`) }));
  const wrong = BitSet.of(examples.length, Array(3058).keys());
  expect(reportExceptions({ examples }, wrong)[0].message).toContain(
    '3,058 of the 22,793 examples: c0, c1, c2, c3, c4 and 3,053 more.',
  );
});
