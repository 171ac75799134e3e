import { expect, test } from 'vitest';
import { Knowledge } from '@/server/logic/knowledge';
import { writeClause } from '@/server/logic/syntax/write';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { outline, readClause, SCHEMA } from './support';

const read = (body, knowledge?) => toConditions(readClause(`ok(C) :- ${body}.`), SCHEMA, knowledge);
const outlined = (rule) => rule.conditions.map(outline).join('; ');

test.each(
  String.raw`
spent(C, S), S >= 5 => C.spent at-least 5
spent(C, S), 5 > S => C.spent below 5
spent(C, S), colour(C, red), S =< 9, S >= 5 => C.spent between 5 9; C.colour is red
spent(C, S), S > 5, S < 9 => C.spent above 5; C.spent below 9
spent(C, 5) => C.spent is 5
spent(C, S), \+ S > 5 => C.spent at-most 5
colour(C, X), number(X), X >= 5 => C.colour at-least 5
colour(C, X), X \= red => C.colour is-not red
colour(C, X), X \== red => C.colour is-not red
\+ colour(C, red) => not [C.colour is red]
\+ colour(C, _) => C.colour missing
colour(C, _) => C.colour present
colour(C, X), member(X, [red, blue]) => C.colour one-of red blue
colour(C, X), \+ memberchk(X, [red, blue]) => C.colour none-of red blue
colour(C, X), warm(X) => C.colour is-a warm
colour(C, X), \+ warm(X) => C.colour is-not-a warm
tags(C, urgent) => C.tags includes urgent
tags(C, T), (T = a ; T = b) => C.tags one-of a b
spent(C, S), budget(C, B), S > B => C.spent above C.budget
colour(C, X), trim(C, X) => C.trim is C.colour
risk(C, R), member(R, [top, high]) => C.risk at-least high
risk(C, R), (R = medium ; R = high) => C.risk between medium high
filed(C, D), D =< 20250831.235959 => C.filed at-most 20250831
filed(C, D), D =< 20250831 => C.filed at-most 20250831.0
filed(C, D), D >= 20250831, D =< 20250831.235959 => C.filed is 20250831
filed(C, D), (D < 20250831 ; D > 20250831.235959) => C.filed is-not 20250831
customer(C, K), region(K, north), age(K, A), A > 5 => C.customer.region is north; C.customer.age above 5
bill_claim(B, C), colour(C, red), state(B, late) => count(C.<bill_claim [B.state is late]) at-least 1; C.colour is red
\+ (bill_claim(B, C), state(B, late)) => count(C.<bill_claim [B.state is late]) is 0
aggregate_all(count, bill_claim(B, C), N), N > 2 => count(C.<bill_claim []) above 2
findall(A, (bill_claim(B, C), amount(B, A)), As), sum_list(As, S), S > 2 => sum(C.<bill_claim.amount []) above 2
spent(C, S), budget(C, B), B =\= 0, R is S / B, R > 0.5 => divide(C.spent, C.budget) above 0.5
filed(C, F), paid(C, P), precedent_days_between(F, P, N), N > 30 => days-between(C.filed, C.paid) above 30
spent(C, S), (S < 5 ; S > 9) => 1 of [C.spent below 5, C.spent above 9]
aggregate_all(count, (colour(C, red) ; trim(C, red) ; risk(C, low)), N), N >= 2 => 2 of [C.colour is red, C.trim is red, C.risk is low]
note(C, T), precedent_mentions_v1(T, [refund, 'cancel*']) => C.note mentions refund cancel*
spent(C, S), S > 5, pays(C, S) => goal spent(C,S); goal S>5; goal pays(C,S)
customer(C, K), knows(K, C), region(K, north) => goal customer(C,K); goal knows(K,C); K.region is north
spent(C, S), !, S > 5 => goal spent(C,S); goal !; goal S>5
spent(C, S), 10 / S > 2 => goal spent(C,S); goal 10/S>2
tags(C, T), T \= a => goal tags(C,T); goal T\=a
\+ signed(C) => goal \+signed(C)
`
    .trim()
    .split('\n')
    .map((line) => line.split(' => ')),
)('%s is read as %s, and so is the clause that is written back', (body, expected) => {
  const rule = read(body);
  expect(outlined(rule)).toBe(expected);
  expect(outlined(toConditions(toClause(rule, SCHEMA), SCHEMA))).toBe(expected);
});

test('each condition knows the goals that it came from', () => {
  const rule = read('spent(C, S), signed(C), S > 5, budget(C, B), S < B');
  expect(rule.goalIndexes).toEqual([[0, 2], [1], [0, 3, 4]]);
});

test('a member/2 that the team defined is not taken for the library’s', () => {
  const knowledge = Knowledge.fromText('member(ann, chess).', 'club.pl');
  expect(outlined(read('colour(C, X), member(X, [red])', knowledge))).toBe(
    'goal colour(C,X); goal member(X,[red])',
  );
});

test('a clause fetches each value once and names it after its column', () => {
  const rule = read('spent(C, A), A > 5, spent(C, B), B < 9, colour(C, D), member(D, [red, tan])');
  expect(writeClause(toClause(rule, SCHEMA)).replace(/\s+/g, ' ')).toBe(
    'ok(C) :- spent(C, Spent), Spent > 5, Spent < 9, colour(C, Colour), (Colour = red ; Colour = tan).',
  );
});

test.each([
  ['links', (at) => `customer(V${at + 1}, V${at})`, 'signed(V60)'],
  ['formulas that double', (at) => `V${at + 1} is V${at} + V${at}`, 'V60 > 1'],
])('a long chain of %s stays plain goals', (_, write, end) => {
  const chain = Array.from({ length: 60 }, (_, at) => write(at));
  const rule = read(['spent(C, V0)', ...chain, end].join(', '));
  expect(rule.conditions.map(({ kind }) => kind)).toEqual(Array(62).fill('goal'));
});
