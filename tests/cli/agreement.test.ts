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
