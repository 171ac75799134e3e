import { describe, expect, test } from 'vitest';
import { estimateShare } from '@/server/learn/evaluate/intervals';
import { qualityReportSchema, reportQuality } from '@/server/learn/evaluate/quality';
import {
  describeCosts,
  describeQuality,
  describeVerdict,
} from '@/server/learn/evaluate/quality-wording';
import { REFERRED, UNDECIDED } from '@/server/learn/evaluate/score';

/** Each cell is a label, a prediction and a count. */
const report = (cells: number[][], options = {}) =>
  reportQuality(
    cells.map(([label, prediction, count]) => ({ label, prediction, count })),
    { classes: ['good', 'bad'], heldOut: true, ...options },
  );

// prettier-ignore
const CREDIT = [[0, 0, 630], [0, 1, 70], [1, 0, 180], [1, 1, 120]];

describe('a report of quality', () => {
  test('has the intervals of the Wilson formula', () => {
    const { low, high } = estimateShare(81, 263);
    expect([low.toFixed(4), high.toFixed(4)]).toEqual(['0.2553', '0.3662']);
    expect(estimateShare(20, 20)).toEqual({ value: 1, low: expect.closeTo(0.8389, 4), high: 1 });
  });

  test('finds that accurate rules can cost more than declining everyone', () => {
    expect(report(CREDIT)).toMatchObject({
      accuracy: { value: 0.75 },
      balancedAccuracy: { value: 0.65 },
      baseline: { label: 0, accuracy: 0.7, balancedAccuracy: 0.5 },
      verdict: 'better',
    });
    const costly = report(CREDIT, { costs: [1, 5] });
    expect(costly).toMatchObject({ cost: 970, baseline: { label: 1, cost: 700 } });
    expect(describeVerdict(costly)).toBe(
      'The rules do no better than always answering “bad”: their mistakes cost 0.97 for each case, against 0.7.',
    );
    expect(qualityReportSchema.parse(JSON.parse(JSON.stringify(costly)))).toEqual(costly);
  });

  test('prices each pair of classes, and an undecided case as the worst mistake', () => {
    // prettier-ignore
    const found = report([[0, 0, 10], [0, 2, 1], [1, 1, 2], [2, 0, 2], [2, 1, 3], [2, UNDECIDED, 1]], {
      classes: ['low', 'medium', 'high'],
      costs: [[0, 1, 2], [1, 0, 1], [10, 1, 0]],
    });
    expect(found).toMatchObject({ cost: 2 + 20 + 3 + 10, baseline: { label: 1, cost: 17 } });
    expect(describeCosts(found)).toBe(
      'Taking a “low” case for “high” costs 2, taking a “high” case for “low” costs 10, and any other mistake costs 1.',
    );
  });

  test('agrees with McNemar on whether a lead could be chance', () => {
    // The rules gain `gained` cases on the baseline and lose 10: (21 - 10)² / 31 is just over 3.84.
    // prettier-ignore
    const gaining = (gained, options = {}) =>
      report([[0, 0, 90], [0, 1, 10], [1, 1, gained], [1, 0, 50 - gained]], options).verdict;
    expect([10, 20, 21].map((n) => gaining(n))).toEqual(['not-better', 'unclear', 'better']);
    expect(gaining(20, { heldOut: false })).toBe('better');
  });

  test('counts a referred case as neither right nor wrong, and an undecided one as wrong', () => {
    // prettier-ignore
    const found = report([[0, 0, 57], [0, REFERRED, 13], [1, REFERRED, 27], [1, 0, 2], [1, UNDECIDED, 1]]);
    expect(found).toMatchObject({
      decidedShare: { value: 0.6 },
      accuracy: { value: 0.95 },
      cost: 3,
      matrix: [
        { decided: [57, 0], referred: 13, undecided: 0 },
        { decided: [2, 0], referred: 27, undecided: 1 },
      ],
      verdict: 'better',
    });
    expect(describeQuality(found)).toEqual([
      'The rules ask a person about 40 cases, and decide the other 60%.',
      'Accuracy is 95% (95% interval: 86.3% to 98.3%): they get 57 of 60 cases right.',
      expect.stringContaining('is 50%'),
      'They give no answer for 1 case, counted as wrong.',
      'The rules do better than always answering “good”: they are right on 95% of the cases that they decide, against 70%.',
    ]);
  });

  test('gives no interval for the cases that the rules were made from', () => {
    expect(report(CREDIT, { heldOut: false }).accuracy).toEqual({ value: 0.75, interval: null });
  });

  test('claims nothing where nothing can be measured', () => {
    expect(report([])).toMatchObject({ accuracy: null, baseline: null, verdict: null });
    expect(report([[1, 1, 5]])).toMatchObject({ accuracy: { value: 1 }, verdict: null });
    // prettier-ignore
    expect(report([[0, REFERRED, 5], [1, REFERRED, 5]])).toMatchObject({ accuracy: null, verdict: null });
  });
});
