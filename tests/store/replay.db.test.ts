import { randomUUID } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createExample } from '@/server/jobs/examples';
import { asAuditFile, readCheckpoint } from '@/server/store/audit';
import { openDatabase } from '@/server/store/database';
import { importLog } from '@/server/store/import';
import { rebuildProjections } from '@/server/store/rebuild';
import { restoreLog } from '@/server/store/restore';
import { presentView } from '@/server/store/views';
import { verify } from '@/server/workspace/verification/verify';
import { EXAMPLES } from '@/server/workspace/examples/registry';
import { catalogue } from '@/server/workspace/registry';
import { currentRelease } from '@/server/workspace/data/rule-base/releases';
import { runningApi } from '../support/api';
import { CLAIMS, CLAIMS_PROGRAM, RIGHT } from '../support/claims-data';
import { temporaryDatabaseUrl } from '../support/database';

const { database, team, jobsDone } = await runningApi();

async function rowsOf({ prisma }, workspaceId) {
  return {
    states: await prisma.state.findMany({
      where: { workspaceId },
      orderBy: [{ projection: 'asc' }, { key: 'asc' }],
    }),
    events: await prisma.event.findMany({ where: { workspaceId }, orderBy: { position: 'asc' } }),
    contents: (
      await prisma.content.findMany({ where: { workspaceId }, orderBy: { hash: 'asc' } })
    ).map(({ hash }) => hash),
  };
}

/** A tally is the same whichever of its counts came first. The past has tests of its own. */
const parsed = ({ states, ...rest }) => ({
  ...rest,
  states: states.map((row) => ({ ...row, state: JSON.parse(row.state), since: undefined })),
});

async function emptyDatabase() {
  const other = openDatabase(await temporaryDatabaseUrl());
  onTestFinished(() => other.close());
  return other;
}

/** Built one command at a time through the API, as people would. */
async function livedIn() {
  const { workspace, owner, reviewer, annotator } = await team();
  const concept = 'payable/1';
  await owner.api.knowledge.save({ workspace, name: 'claims', text: CLAIMS_PROGRAM });
  await owner.api.concepts.declare({ workspace, concept, kind: 'definition' });
  for (const { id, payable } of CLAIMS) {
    await annotator.api.drafts.markCase({
      workspace,
      concept,
      case: `payable(${id})`,
      answer: payable ? 'yes' : 'no',
    });
  }
  const { id: proposal } = await annotator.api.review.propose({
    workspace,
    concept,
    title: 'Receipts',
    change: { kind: 'edit', add: [RIGHT] },
  });
  const seen = { workspace, proposal, revision: 1, release: 0 };
  await reviewer.api.review.approve(seen);
  await reviewer.api.review.promote(seen);
  await owner.api.decisions.decide({
    workspace,
    concept,
    cases: [{ id: 'c1' }, { values: { amount: 5 } }],
  });
  await annotator.api.drafts.markCase({ workspace, concept, case: 'payable(c1)', answer: 'no' });
  await jobsDone();
  return { workspace, owner };
}

describe('projections', () => {
  it('can all be dropped, and replay to identical state', async () => {
    const { workspace } = await livedIn();
    const before = await rowsOf(database, workspace);
    expect(before.states.map(({ projection }) => projection)).toEqual(
      expect.arrayContaining(['instance', 'proposal', 'rule', 'progress', 'flag']),
    );
    await database.pool.query('TRUNCATE states');
    await rebuildProjections(database, workspace);
    expect(parsed(await rowsOf(database, workspace))).toEqual(parsed(before));
  });

  it.each([1, 7])('are the same when the log is stored %i events at a time', async (size) => {
    const { workspace } = await livedIn();
    const stored = await rowsOf(database, workspace);
    const sealed = stored.events.map(({ body, hash, erasable }) => ({
      erasable,
      body,
      event: catalogue.open(body, hash, erasable),
    }));
    const parts = [];
    while (sealed.length > 0) parts.push(sealed.splice(0, size));
    const other = await emptyDatabase();
    await restoreLog(other, workspace, parts);
    expect(parsed(await rowsOf(other, workspace)).states).toEqual(parsed(stored).states);
  });

  it('are rebuilt by themselves when another version made them', async () => {
    const { workspace, owner } = await team();
    await database.pool.query('DELETE FROM states WHERE workspace_id = $1', [workspace]);
    await database.prisma.workspace.update({
      where: { id: workspace },
      data: { projections: 'older' },
    });
    expect((await owner.api.workspaces.get({ workspace })).people).toHaveLength(4);
  });
});

describe.each([...EXAMPLES.keys()])('the %s example', (example) => {
  it('reaches a release, verifies, and is the same after export, import and replay', async () => {
    const workspace = await createExample(database, {
      example,
      owners: [randomUUID()],
      withHistory: true,
    });
    const view = await presentView(database.pool, workspace);
    expect(await currentRelease(view)).toBeGreaterThan(0);

    const head = await readCheckpoint(database.pool, workspace);
    const file = asAuditFile(database.pool, head);
    const { firstBad, learners } = await verify(file, { checkpoints: [head] });
    expect(firstBad).toBeNull();
    expect([...new Set(learners.map(({ result }) => result))]).toEqual(['reproduced']);

    const other = await emptyDatabase();
    expect(await importLog(other, file)).toEqual({ workspace, events: head.position });
    expect(await readCheckpoint(other.pool, workspace)).toEqual(head);
    expect(parsed(await rowsOf(other, workspace))).toEqual(
      parsed(await rowsOf(database, workspace)),
    );

    const replayed = view.at(view.position);
    for (const projection of catalogue.projections.values()) {
      for (const range of [{}, { indexed: true, descending: true, limit: 5 }]) {
        expect(
          JSON.parse(JSON.stringify(await replayed.entries(projection, range))),
          projection.name,
        ).toEqual(await view.entries(projection, range));
      }
    }
  }, 240_000);
});

describe('an import', () => {
  it('gives the same hashes and state as the workspace that was lived in', async () => {
    const { workspace } = await livedIn();
    const other = await emptyDatabase();
    await importLog(
      other,
      asAuditFile(database.pool, await readCheckpoint(database.pool, workspace)),
    );
    expect(parsed(await rowsOf(other, workspace))).toEqual(
      parsed(await rowsOf(database, workspace)),
    );
  });

  it('stores nothing of a damaged file, and never overwrites a workspace', async () => {
    const { workspace } = await team();
    const head = await readCheckpoint(database.pool, workspace);
    const other = await emptyDatabase();
    await expect(
      importLog(other, asAuditFile(database.pool, { ...head, position: head.position + 1 })),
    ).rejects.toThrow('cut off');
    expect(await other.prisma.workspace.count()).toBe(0);
    await expect(importLog(database, asAuditFile(database.pool, head))).rejects.toThrow('already');
  });
});
