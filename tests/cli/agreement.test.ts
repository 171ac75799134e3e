import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createFolder, precedent } from '../support/command';

function agreement(table: string, ...flags: string[]) {
  return precedent(['agreement', join(createFolder({ 't.csv': table }), 't.csv'), ...flags]);
}

const TABLE = 'case;first;second\n1;Yes;yes \n2;no;NO\n3;Yes;no\n4;no;no\n5;Yes;N/A\n';

test('spellings are merged across annotators, and missing answers do not count', () => {
  const figures = JSON.parse(agreement(TABLE, '--json').stdout);
  expect(figures).toMatchObject({ rows: 5, instances: 4, rawAgreement: 0.75 });
  expect(figures.krippendorffAlpha).toBeCloseTo(1 - (7 * 2) / (2 * 3 * 5), 10);
  expect(figures.pairs[0].cohenKappa).toBeCloseTo(0.5, 10);
});

test('the report gives the counts and the disputed cases', () => {
  const { stdout, status } = agreement(TABLE);
  expect(status).toBe(0);
  expect(stdout).toContain('4 of 5 cases have two answers or more: 8 answers by 2 annotators.');
  expect(stdout).toContain('3  first: Yes, second: no');
});

test.each([
  ['id,a\n1,x', /two annotators or more/],
  ['id,a,b\n1,x,\n2,,y', /nothing to compare/],
  ['id,a,b\n1,x,x\n1,y,y', /t\.csv:3:1: "1" is also the id on line 2/],
])('%j is refused', (table, message) => {
  expect(agreement(table)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

const measure = (table: string, ...flags: string[]) => {
  const { stdout, stderr } = agreement(table, '--json', ...flags);
  return { ...JSON.parse(stdout), stderr };
};

test('a column of texts is no annotator, and a note says so', () => {
  const table = 'id,text,Ada,Ben\n1,Hello,ham,ham\n2,Buy now,spam,spam\n3,Lunch,ham,ham';
  expect(measure(table)).toMatchObject({
    annotators: ['Ada', 'Ben'],
    krippendorffAlpha: 1,
    stderr: expect.stringMatching(/"text" is not counted as an annotator.*\n.*--annotator/),
  });
  expect(measure(table, '--annotator', 'text', '--annotator', 'Ben').rawAgreement).toBe(0);
});

test.each([
  'id,annotator,label\n1,Ada,ham\n1,Ben,HAM\n2,Ada,spam\n2,Ben,spam',
  'Satz,Person,Urteil\n1,Ada,ham\n1,Ben,ham\n2,Ada,spam\n2,Ben,spam',
  'answer id,worker id,rating,item id\n1,Ada,1,a\n2,Ben,1.0,a\n3,Ada,2,b\n4,Ben,2,b',
])('one row for each answer: %j', (table) => {
  expect(measure(table)).toMatchObject({
    rows: 2,
    annotators: ['Ada', 'Ben'],
    krippendorffAlpha: 1,
  });
});

test('ordinal words count as their positions, in a known or a given order', () => {
  const write = (a, b, c) => `id,x,y\n1,${a},${a}\n2,${a},${b}\n3,${c},${b}\n4,${c},${c}`;
  const { krippendorffAlpha } = measure(write(1, 2, 3), '--level', 'ordinal');
  expect(measure(write('low', 'medium', 'high'), '--level', 'ordinal')).toMatchObject({
    krippendorffAlpha,
    confusion: { values: ['low', 'medium', 'high'] },
  });
  const own = write('egg', 'chick', 'hen');
  expect(measure(own, '--level', 'ordinal', '--order', 'egg,chick,hen')).toMatchObject({
    krippendorffAlpha,
  });
  expect(agreement(own, '--level', 'ordinal').stderr).toMatch(/t.csv:2:2: "egg".*--order/);
});
