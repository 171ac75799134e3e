import { expect, test } from 'vitest';
import { plainRule } from '@/server/model/wording/sentence';
import { perform } from '@/server/workspace/examples/play';
import { listOpenInquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { loadLearningRun } from '@/server/workspace/inquiries/learning/runs';
import { showResult } from '@/server/workspace/inquiries/learning/show';
import { describeRuleBase } from '@/server/workspace/review/releases/browse';
import { verify } from '@/server/workspace/verification/verify';
import { linesOfAudit, toAuditFile } from '@/tests/support/audit';

async function play(example) {
  const workspace = await perform({
    example,
    workspace: '00000000-0000-4000-8000-00000000aaaa',
    time: '2026-01-05T09:00:00.000Z',
    files: new Map(),
    owners: [],
    withHistory: true,
  });
  const [{ id }] = await listOpenInquiries(workspace);
  const result = await showResult(workspace, (await loadLearningRun(workspace, id)).finished);
  const [{ rules }] = (await describeRuleBase(workspace)).concepts;
  const { learners } = await verify(toAuditFile(await linesOfAudit(workspace)));
  expect(learners).toMatchObject([{ result: 'reproduced' }]);
  return { result, rules, text: rules.map(({ rule }) => plainRule(rule)).join('\n') };
}

test('the support messages end in a release about words', async () => {
  const { result, text } = await play('triage');
  for (const word of ['refund', 'parcel', 'password'])
    expect(text).toMatch(new RegExp(`mentions.*${word}`));
  expect(result.heldOut.score.accuracy).toBeGreaterThan(0.9);
});

test('the policy on late bills ends with its count changed and one rule added', async () => {
  const { result, rules, text } = await play('late-bills');
  expect(result.revision.rules.map(({ fate }) => fate)).toEqual([
    'kept',
    'changed',
    'added',
    'kept',
  ]);
  expect(result.revision.wrongAfter).toBe(0);
  expect(rules.map(({ id, locked }) => [id, locked])).toEqual([
    [1, true],
    [4, false],
    [5, false],
    [3, false],
  ]);
  expect(text).toMatch(/is at least 3/);
});
