import { expect, it } from 'vitest';
import { readClause } from '@/server/logic/syntax/read';
import { inferColumnUses } from '@/server/model/schema/infer-from-rules';

it('finds the tests of a column inside any construct that takes goals', () => {
  const rule = 'ok(C) :- once((amount(C, A), 5 < A)), \\+ (kind(C, K), K == taxi).';
  const uses = inferColumnUses([readClause(rule)]);
  expect(uses.get('amount')).toMatchObject({ isQuantity: true, numbers: [5] });
  expect(uses.get('kind')).toMatchObject({ isQuantity: false, atoms: new Set(['taxi']) });
});
