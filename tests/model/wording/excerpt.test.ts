import { expect, test } from 'vitest';
import { quoteMentions } from '@/server/model/wording/excerpt';

test.each([
  ['I want a Refund, please!', ['refund'], 'I want a «Refund», please!'],
  ['Déjà CANCELLED twice', ['deja', 'cancel*', 'other'], '«Déjà» «CANCELLED» twice'],
  ['a b c d e f money-back g h i j k l', ['money back', 'back'], '…c d e f «money-back» g h i j…'],
  ['x 1 2 3 4 5 6 7 8 9 10 y', ['x', 'y'], '«x» 1 2 3 4…7 8 9 10 «y»'],
  ['我想要退款。谢谢', ['退款'], '我想要«退款»。谢谢'],
  ['😀 «free»\nprize', ['prize'], '😀 "free" «prize»'],
  [`${'z'.repeat(500)} win ${'z'.repeat(500)}`, ['win'], '…«win»…'],
  ['Please re-send', ['^re'], undefined],
])('quotes what was found, as it was written: %#', (text, phrases, quoted) => {
  expect(quoteMentions(text, phrases)).toBe(quoted);
});
