import { expect, test } from 'vitest';
import { atom, compound, variable } from '@/server/logic/term';
import { columnSubject, testCondition } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import type { Schema } from '@/server/model/schema/schema';
import { quoteMentions } from '@/server/model/wording/excerpt';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';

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

test('a reason quotes the text only where a phrase was found', () => {
  const columns = [
    { header: 'Message', predicate: 'message', type: 'text', role: 'usable' },
  ] as const;
  const schema: Schema = { tables: [{ name: 'mails', noun: 'mail', idColumn: null, columns }] };
  const condition = testCondition(columnSubject('Mail', 'message'), {
    kind: 'mentions',
    phrases: ['refund'],
  });
  const rule = toClause(
    { head: compound('urgent', [variable('Mail')]), conditions: [condition] },
    schema,
  );
  const wording = new Phrasebook([], schema).wordRule(rule);
  const explain = (text: string, holds: boolean) =>
    plainSentence(
      wording.reason(condition, { holds: () => holds, findValues: () => [atom(text)] }),
    );
  expect(explain('A REFUND, please', true)).toBe(
    'Message mentions refund, in “A «REFUND», please”',
  );
  expect(explain('Thanks', false)).toBe('Message does not mention refund');
});
