import { describe, expect, it } from 'vitest';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { list } from '@/server/workspace/core/view';
import { setGuidance } from '@/server/workspace/inquiries/guidance/commands';
import { isHeldOut } from '@/server/workspace/inquiries/guidance/consult';
import { describeGuidance, loadGuidance } from '@/server/workspace/inquiries/guidance/guidance';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { adjudicate, classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { addInstances } from '@/server/workspace/labelling/labels/commands';
import {
  instanceId,
  instances,
  loadInstances,
  queuePrefix,
} from '@/server/workspace/labelling/labels/instances';
import { memoryWorkspace } from '@/tests/support/workspace';

const concept = 'large/1';
const scope = { concept, inquiry: null };
const SIZES = Array.from({ length: 200 }, (_, size) => size);
const text = (size) => `large(box${size})`;
const sizeOf = (instance) => Number(/\d+/.exec(instance.text)[0]);
const truth = (size) => (size >= 120 ? 'yes' : 'no');

/** Two hundred boxes, of which some are labelled, and the learner's view of them. */
async function given(labelled, answer = truth, sizes = SIZES) {
  const team = await memoryWorkspace();
  const { workspace, owner, annotator } = team;
  await addSource(
    workspace,
    owner,
    'boxes',
    SIZES.map((size) => `size(box${size}, ${size}).`).join('\n'),
  );
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes: null });
  await workspace.run(owner, addInstances, { concept, texts: sizes.map(text) });
  async function label(some) {
    for (const size of some)
      await workspace.run(annotator, classifyCase, {
        concept,
        text: text(size),
        answer: answer(size),
      });
    await workspace.runJobs({ background: true });
  }
  await label(labelled);
  return {
    ...team,
    label,
    queue: () =>
      list(workspace, instances, { indexed: true, prefix: queuePrefix(scope, []), limit: 10 }),
    seen: () => describeGuidance(workspace, { id: owner, role: 'owner' }, concept),
  };
}

const spread = SIZES.filter((size) => size % 14 === 0);

describe('the learner', () => {
  it('asks first near the boundary, says why, and never says which way', async () => {
    const queue = await (await given(spread)).queue();
    const disputed = queue.filter(({ reason }) =>
      /disagree on it, \d+ against \d+\.$/.test(reason),
    );
    expect(disputed).toContain(queue[0]);
    for (const instance of disputed) expect(Math.abs(sizeOf(instance) - 120)).toBeLessThan(45);
  });

  it('keeps a fifth of the queue for cases that it never learns from', async () => {
    const { queue, seen, workspace } = await given(spread);
    expect((await queue()).map(isHeldOut)).toEqual([0, 0, 0, 0, 1, 0, 0, 0, 0, 1].map(Boolean));
    const heldOut = (await loadInstances(workspace, scope)).filter(
      (one) => one.label !== null && isHeldOut(one),
    ).length;
    const { latest } = await seen();
    expect([latest.heldOut, latest.curve.at(-1).labels]).toEqual([
      heldOut,
      spread.length - heldOut,
    ]);
  });

  it('scores badly when only the held-out labels follow another rule', async () => {
    const contrary = (size) =>
      isHeldOut({ id: instanceId(text(size)) }) ? truth(239 - size) : truth(size);
    const { latest } = await (await given(SIZES, contrary)).seen();
    expect(latest.curve.at(-1).correct / latest.heldOut).toBeLessThan(0.1);
  });

  it('starts once two labels differ, and waits for more labels as they grow', async () => {
    const { workspace, label } = await given([1, 2]);
    const labels = async () => (await loadGuidance(workspace, concept)).latest?.labels;
    expect(await labels()).toBeUndefined();
    await label([199]);
    await label([3]);
    expect(await labels()).toBe(3);
    await label([4]);
    expect(await labels()).toBe(5);
    await label(spread.slice(0, 11));
    await label([5, 6, 7]);
    expect(await labels()).toBe(16);
    await label([8]);
    expect(await labels()).toBe(20);
  });

  it('waits for eight labels where there are few cases to choose from', async () => {
    const { workspace, label } = await given(
      [100, 101, 102, 130, 131, 132, 133],
      truth,
      SIZES.slice(100, 150),
    );
    expect((await loadGuidance(workspace, concept)).latest).toBeNull();
    await label([103]);
    expect((await loadGuidance(workspace, concept)).latest.labels).toBe(8);
  });

  it.each([0, 1, 2])(
    'orders the queue from two labels, of which %i are held out',
    async (count) => {
      const [small, large] = [SIZES.slice(0, 60), SIZES.slice(150)].map((sizes, at) =>
        sizes.find((size) => isHeldOut({ id: instanceId(text(size)) }) === at < count),
      );
      const { queue, seen } = await given([small, large]);
      expect((await queue()).filter(({ reason }) => reason)).toHaveLength(10);
      expect((await seen()).latest).toMatchObject({ labels: 2, heldOut: count, doubted: [] });
    },
  );

  it('lists a planted mistake, until a reviewer has ruled on it', async () => {
    const { workspace, owner, seen } = await given(
      SIZES.filter((size) => size % 2 === 0),
      (size) => (size === 40 ? 'yes' : truth(size)),
    );
    const instance = instanceId(text(40));
    const { doubted } = (await seen()).latest;
    expect(doubted).toContainEqual(
      expect.objectContaining({ instance, label: 'yes', suggested: 'no' }),
    );
    expect(doubted.length).toBeLessThan(4);
    await workspace.run(owner, adjudicate, { ...scope, instance, label: 'yes' });
    expect((await seen()).latest.doubted.map((doubt) => doubt.instance)).not.toContain(instance);
  });

  it('leaves the queue in random order once it is turned off', async () => {
    const { workspace, owner, label, queue } = await given(spread);
    await workspace.run(owner, setGuidance, { concept, on: false });
    await label([1, 2, 3, 4, 5]);
    expect((await queue()).filter(({ priority, reason }) => priority || reason)).toEqual([]);
  });
});
