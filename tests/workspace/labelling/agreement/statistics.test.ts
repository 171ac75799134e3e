import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeAgreement, type Level } from '@/server/workspace/labelling/agreement/statistics';
import { Tallier } from '@/server/workspace/labelling/agreement/tally';

/** One character for each annotator's answer; a dot for none. */
const answersIn = (instance: string) =>
  [...instance].flatMap((value, at) => (value === '.' ? [] : [{ annotator: `a${at}`, value }]));

function agreement(instances: string[], level?: Level) {
  const tallier = new Tallier();
  for (const instance of instances) tallier.add(answersIn(instance));
  return computeAgreement(tallier.tally, level);
}

// Krippendorff (2011), "Computing Krippendorff's Alpha-Reliability": four observers, twelve units.
test.each([
  ['nominal', 0.743],
  ['ordinal', 0.815],
  ['interval', 0.849],
  ['ratio', 0.797],
] as const)("Krippendorff's example with missing data, %s", (level, alpha) => {
  const units = '11.1 2232 3333 3333 2222 1234 4444 1121 2222 .555 ..11 .3..'.split(' ');
  const result = agreement(units, level);
  expect(result.krippendorffAlpha).toBeCloseTo(alpha, 3);
  expect(result).toMatchObject({ instances: 11, answers: 40 });
});

// The worked example in Wikipedia's "Fleiss' kappa": how many of 14 raters chose each category.
test("Fleiss' kappa for ten subjects and fourteen raters", () => {
  const counts =
    '0,0,0,0,14 0,2,6,4,2 0,0,3,5,6 0,3,9,2,0 2,2,8,1,1 7,7,0,0,0 3,2,6,3,0 2,5,3,2,2 6,5,2,1,0 0,2,2,3,7';
  const subjects = counts.split(' ').map((row) =>
    row
      .split(',')
      .map((n, value) => `${value}`.repeat(Number(n)))
      .join(''),
  );
  expect(agreement(subjects).fleissKappa).toBeCloseTo(0.21, 3);
  expect(agreement(subjects).rawAgreement).toBeCloseTo(0.378, 3);
});

// The two-by-two tables in Wikipedia's "Cohen's kappa".
test.each([
  [[20, 5, 10, 15], 0.4],
  [[45, 15, 25, 15], 0.1304],
  [[25, 35, 5, 35], 0.2593],
])("Cohen's kappa for %j", ([yy, yn, ny, nn], kappa) => {
  const cells = Object.entries({ yy, yn, ny, nn });
  const { pairs, confusion } = agreement(cells.flatMap(([cell, n]) => Array(n).fill(cell)));
  expect(pairs[0].cohenKappa).toBeCloseTo(kappa, 4);
  expect(confusion).toEqual({
    values: ['n', 'y'],
    counts: [
      [nn, yn + ny],
      [yn + ny, yy],
    ],
  });
});

test('chance-corrected figures are undefined when only one value is ever given', () => {
  expect(agreement(['yy', 'yy'])).toMatchObject({
    rawAgreement: 1,
    krippendorffAlpha: null,
    fleissKappa: null,
    pairs: [{ cohenKappa: null }],
  });
});

test('taking an instance out again leaves the tally as it was', () => {
  const instance = fc.string({ unit: fc.constantFrom(...'abc.'), maxLength: 5 }).map(answersIn);
  fc.assert(
    fc.property(fc.array(instance), instance, (kept, removed) => {
      const tallier = new Tallier();
      for (const answers of kept) tallier.add(answers);
      const before = tallier.tally;
      expect(tallier.add(removed).add(removed, -1).tally).toEqual(before);
    }),
    { seed: 1 },
  );
});
