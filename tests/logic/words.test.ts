import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { CHARACTER_CLASSES, PLAIN_FORMS } from '@/server/logic/words/characters';
import { tokenise } from '@/server/logic/words/tokenise';
import { answers, program } from './support';

test.each([
  ["Can't LOG-IN (error 502)!", 'can t log in error 502'],
  ['Straße, Łódź, İstanbul, Œuvre, Việt', 'strasse lodz istanbul oeuvre viet'],
  ['cafe\u0301 re\u00adfund ＡＢＣ１', 'cafe refund abc1'],
  ['ΟΔΟΣ οδός ЁЛКА', 'οδοσ οδοσ елка'],
  ['iPhone退款。ok👍go', 'iphone 退 款 ok go'],
  ['مَرْحَبًا، नमस्ते।', 'مرحبا नमस्ते'],
])('%s has the words %s', (text, words) => {
  expect(tokenise(text).join(' ')).toBe(words);
});

test.each([
  ['refund', 'A REFUND, please', 'refunded'],
  ['money back', 'money-back offer', 'back money'],
  ['cancel*', 'Cancelled', 'uncancelled'],
  ['^re', 'Re: my order', 'more re orders'],
  ['zurich', 'Zürich', 'Zuerich'],
  ['退款', '请给我退款', '退了款'],
  ['バス', 'ﾊﾞｽ停', 'パス'],
  ['คืนเงิน', 'ขอคืนเงินด้วย', 'เงินคืน'],
])('%s is found in "%s" and not in "%s"', (phrase, yes, no) => {
  const knowledge = program(`note(yes, ${writeAtom(yes)}). note(no, ${writeAtom(no)}).
    found(Id) :- note(Id, Text), precedent_mentions_v1(Text, ['*', ${writeAtom(phrase)}]).`);
  expect(answers(knowledge, 'found(Id)')).toEqual(['found(yes)']);
});

test('the tables of version 1 never change, because released rules depend on them', () => {
  const tables = JSON.stringify([CHARACTER_CLASSES, PLAIN_FORMS]);
  expect(createHash('sha256').update(tables).digest('hex').slice(0, 16)).toBe('9d093b4b850d4bad');
});
