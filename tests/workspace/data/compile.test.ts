import { expect, it } from 'vitest';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { memoryWorkspace } from '@/tests/support/workspace';

it('keeps a workspace compiled while many small ones are used', async () => {
  async function withFacts() {
    const { workspace, owner } = await memoryWorkspace();
    await addSource(workspace, owner, 'facts', 'size(a, 1).');
    return { workspace, knowledge: await loadBasicKnowledge(workspace) };
  }
  const first = await withFacts();
  for (let other = 0; other < 20; other++) await withFacts();
  expect(await loadBasicKnowledge(first.workspace)).toBe(first.knowledge);
});
