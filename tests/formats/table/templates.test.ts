import { expect, test } from 'vitest';
import { makeConceptTemplate } from '@/server/formats/table/templates';

test.each([
  ['approved/1', 'Approved', 'Claim is approved'],
  ['needs_review/1', 'Needs review', 'Claim needs review'],
  ['class/1', 'class', '“class” is yes for Claim'],
  ['refund/1', 'Refund', '“refund” is yes for Claim'],
  ['in_debt/1', 'In debt', 'Claim is in debt'],
  ['risk/2', 'Risk', 'the risk of Claim is Class'],
])('the concept %s of the header %s reads as “%s”', (predicate, header, text) => {
  expect(makeConceptTemplate(predicate, header, 'claim').text).toBe(text);
});
