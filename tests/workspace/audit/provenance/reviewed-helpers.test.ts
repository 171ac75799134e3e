import { expect, it } from 'vitest';
import { watchEvidence } from '@/server/workspace/audit/provenance/watch';
import { modest, withSources } from '../../review/releases/support';

it('doubts a rule whose helper was edited, until the edit has been reviewed and released', async () => {
  const { workspace, save, release } = await withSources({ policy: modest(100) });
  const reasons = async () =>
    (await workspace.compute(watchEvidence, null)).flatMap(
      (finding) => finding.flag?.reasons ?? [],
    );
  const changed = [expect.stringMatching(/^The rules for .*modest.* have changed/)];
  await release('approved', 'approved(C) :- modest(C).');
  await save('policy', modest(200));
  expect(await reasons()).toEqual(changed);
  await release('approved', { kind: 'refresh' });
  expect(await reasons()).toEqual([]);
  await save('policy', modest(300));
  expect(await reasons()).toEqual(changed);
});
