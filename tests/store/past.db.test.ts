/** However a log was stored, the workspace as of each event is what folding up to there gives. */
import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { openAuditFile } from '@/server/cli/audit-file';
import { isPrecedentError } from '@/server/errors';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { append } from '@/server/store/append';
import { openDatabase } from '@/server/store/database';
import { importLog } from '@/server/store/import';
import { openEvent, StoredLog } from '@/server/store/log/stored-log';
import { rebuildProjections } from '@/server/store/rebuild';
import { restoreLog } from '@/server/store/restore';
import { presentView } from '@/server/store/views';
import { declareConcept, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { assignCases, unassignCases } from '@/server/workspace/labelling/labels/assignment';
import {
  addInstances,
  classify,
  retractClassification,
} from '@/server/workspace/labelling/labels/commands';
import { Classified } from '@/server/workspace/labelling/labels/events';
import { instanceId, instances } from '@/server/workspace/labelling/labels/instances';
import { progress } from '@/server/workspace/labelling/labels/tallies';
import { admitMember } from '@/server/workspace/team/members/commands';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { freshDatabase, temporaryDatabaseUrl } from '../support/database';
import { FROZEN } from '../support/frozen';

vi.mock('@/server/store/log/sizes', () => ({
  MILESTONE_SPACING: 7,
  CHANGES_AT_ONCE: 4,
  ENTRIES_KEPT: 2,
}));

const database = await freshDatabase();
const concept = 'p/1';

/** A simulated team that answers, changes its mind and is overruled, a few commands at once. */
async function livedIn(seed, rounds) {
  const [workspace, owner] = [randomUUID(), randomUUID()];
  const run = (actor, command, input) =>
    append(database, workspace, { command, input, actor, id: randomUUID() });
  await run(owner, createWorkspace, { name: 'Past' });
  const team = [owner, randomUUID(), randomUUID()];
  for (const member of team.slice(1)) {
    await run(member, admitMember, { member, role: 'annotator', by: 'invitation' });
  }
  await run(owner, declareConcept, { concept, kind: 'definition', classes: null });
  await run(owner, setWorkflow, { concept, overlap: 2, queue: 'assigned' });

  const random = seededRandom(seed);
  const anyOf = (items) => items[randomBelow(random, items.length)];
  const texts = [];
  const add = (count) => {
    const added = Array.from({ length: count }, (_, at) => `p(c${texts.length + at})`);
    texts.push(...added);
    return run(owner, addInstances, { concept, texts: added });
  };
  const named = () => ({ concept, inquiry: null, instance: instanceId(anyOf(texts)) });
  const answer = () =>
    run(anyOf(team), classify, { ...named(), answer: anyOf(['yes', 'no', '?']) });
  const deeds = [
    ...Array(6).fill(answer),
    () => add(2),
    () => run(anyOf(team), retractClassification, named()),
    () => run(owner, adjudicate, { ...named(), label: anyOf(['yes', null]), gold: random() < 0.3 }),
    () => run(owner, assignCases, { concept, members: [anyOf(team)], count: 3 }),
    () => run(owner, unassignCases, { concept, member: anyOf(team) }),
  ];
  await add(12);
  for (let round = 0; round < rounds; round++) {
    const outcomes = await Promise.allSettled([anyOf(deeds)(), anyOf(deeds)(), anyOf(deeds)()]);
    for (const { reason } of outcomes) if (reason && !isPrecedentError(reason)) throw reason;
  }
  return { workspace, owner, answer };
}

async function sealedIn({ pool }, workspace) {
  const { position } = await presentView(pool, workspace);
  const sealed = [];
  for await (const batch of new StoredLog(pool, workspace).stored(position)) {
    sealed.push(...batch.map((stored) => ({ body: stored.body, event: openEvent(stored) })));
  }
  return sealed;
}

const asJson = (value) => JSON.parse(JSON.stringify(value));

async function readingOf(view, projection, everKnown) {
  const all = await view.entries(projection);
  const after = all[all.length >> 1]?.cursor;
  const ranges = [
    { limit: 2, after },
    { limit: 3, after, descending: true },
    { indexed: true },
    { indexed: true, descending: true, limit: 2 },
  ];
  return asJson([
    all,
    await Promise.all(ranges.map((range) => view.entries(projection, range))),
    await Promise.all(everKnown.map((key) => view.get(projection, key))),
  ]);
}

/** The parts of a key whose texts need no more than escapes undone. */
const partsOf = (cursor) =>
  cursor
    .split('/')
    .slice(0, -1)
    .map((part) =>
      part.startsWith('#')
        ? Number(part.slice(2))
        : part.replace(/%(\w+);/g, (_, code) => String.fromCharCode(parseInt(code, 16))),
    );

async function expectEveryPast(stored, workspace) {
  const present = await presentView(stored.pool, workspace);
  const events = (await sealedIn(stored, workspace)).map(({ event }) => event);
  const folded = new MemoryWorkspace(catalogue, workspace, () => '');
  const keys = new Map([...catalogue.projections.values()].map((one) => [one, new Set()]));
  const whole = new MemoryWorkspace(catalogue, workspace, () => '');
  for (const event of events) {
    whole.replay(event);
    for (const [projection, known] of keys) {
      for (const { cursor } of await whole.entries(projection)) known.add(cursor);
    }
  }
  for (const event of events) {
    folded.replay(event);
    const past = present.at(event.position);
    const used = [...keys].filter(([, known]) => known.size > 0);
    await Promise.all(
      used.map(async ([projection, known]) => {
        const named = [...known].map(partsOf);
        expect(
          await readingOf(past, projection, named),
          `${projection.name} as of ${event.position}`,
        ).toEqual(await readingOf(folded, projection, named));
      }),
    );
    const wanted = { concept, member: event.actor ?? undefined, limit: 3 };
    expect(await past.latest(Classified, wanted)).toEqual(await folded.latest(Classified, wanted));
  }
  for (const projection of keys.keys()) {
    expect(await present.entries(projection)).toEqual(asJson(await folded.entries(projection)));
  }
}

describe('the past', () => {
  it('is kept by appends', async () => {
    const { workspace } = await livedIn(1, 40);
    const kept = await database.prisma.pastState.count({ where: { workspaceId: workspace } });
    expect(kept).toBeGreaterThan(100);
    await expectEveryPast(database, workspace);
  });

  it('is made again by a rebuild, and goes on from there', async () => {
    const { workspace, answer } = await livedIn(2, 40);
    await rebuildProjections(database, workspace);
    for (let more = 0; more < 8; more++) await answer();
    await expectEveryPast(database, workspace);
  });

  it.each([1, 3, 20])('is the same when a log is stored %i events at a time', async (size) => {
    const { workspace } = await livedIn(10 + size, 25);
    const sealed = await sealedIn(database, workspace);
    const parts = [];
    while (sealed.length > 0) parts.push(sealed.splice(0, size));
    const other = openDatabase(await temporaryDatabaseUrl());
    await restoreLog(other, workspace, parts);
    await expectEveryPast(other, workspace).finally(() => other.close());
  });

  it('is read a page at a time, though one event has changed every entry', async () => {
    const { workspace, owner } = await livedIn(6, 0);
    const run = (command, input) =>
      append(database, workspace, { command, input, actor: owner, id: randomUUID() });
    const texts = Array.from({ length: 300 }, (_, n) => `p(more${n})`);
    await run(addInstances, { concept, texts });
    for (const overlap of [3, 4, 5, 6, 7, 8, 9]) await run(setWorkflow, { concept, overlap });
    const [{ position }] = await run(assignCases, { concept, members: [owner], count: 312 });
    expect(position % 7).not.toBe(0);
    const past = (await presentView(database.pool, workspace)).at(position);
    const read = vi.spyOn(past.milestone, 'entries');
    expect(await past.entries(instances, { limit: 5 })).toHaveLength(5);
    expect(read.mock.settledResults.flatMap(({ value }) => value)).toHaveLength(5);
  });

  const files = readdirSync(join(FROZEN, '1')).filter((name) => name.endsWith('.audit.jsonl'));
  it.each(files)('holds for every kind of event, in %s', async (name) => {
    const { workspace } = await importLog(database, openAuditFile(join(FROZEN, '1', name)));
    await expectEveryPast(database, workspace);
  });
});

describe('the tallies that a process remembers', () => {
  it('give way to what another process has appended', async () => {
    const { workspace, owner, answer } = await livedIn(3, 5);
    vi.resetModules();
    const other = await import('@/server/store/append');
    for (const text of ['p(x)', 'p(y)']) {
      const input = { concept, texts: [text] };
      await other.append(database, workspace, {
        command: addInstances,
        input,
        actor: owner,
        id: text,
      });
      for (let more = 0; more < 4; more++) await answer();
    }
    await expectEveryPast(database, workspace);
  });

  it('give way to a rebuild that has mended them', async () => {
    const { workspace, owner } = await livedIn(4, 0);
    const add = (text) =>
      append(database, workspace, {
        command: addInstances,
        input: { concept, texts: [text] },
        actor: owner,
        id: text,
      });
    const cases = async () =>
      (await (await presentView(database.pool, workspace)).get(progress, [concept, 0]))[
        '["cases"]'
      ];
    await database.pool.query(
      `WITH touched AS (UPDATE workspaces SET position = position WHERE id = $1)
       UPDATE states SET state = $2 WHERE workspace_id = $1 AND projection = 'progress'`,
      [workspace, JSON.stringify({ '["cases"]': 500 })],
    );
    await add('p(x)');
    expect(await cases()).toBe(501);
    await rebuildProjections(database, workspace);
    await add('p(y)');
    expect(await cases()).toBe(14);
  });

  it('hold nothing of an append that failed', async () => {
    const { workspace, owner, answer } = await livedIn(5, 3);
    await database.pool.query("ALTER TABLE events ADD CHECK (command_id <> 'refused')");
    const input = { concept, texts: ['p(lost)'] };
    await expect(
      append(database, workspace, { command: addInstances, input, actor: owner, id: 'refused' }),
    ).rejects.toThrow();
    for (let more = 0; more < 6; more++) await answer();
    await expectEveryPast(database, workspace);
  });
});
