/**
 * The audit file was written by the last version whose releases fixed nothing. In it, `modest/1` was
 * edited after the releases, with the same decisions before and after. Two concepts have a helper
 * `band/1`, of which the first one's counted for both. One proposal is approved and still open.
 */
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { openAuditFile } from '@/server/cli/audit-file';
import { stopThreads } from '@/server/jobs/threads';
import { asAuditFile, readCheckpoint } from '@/server/store/audit';
import { importLog } from '@/server/store/import';
import { rebuildProjections } from '@/server/store/rebuild';
import { verify } from '@/server/workspace/verification/verify';
import { createApiCaller } from '@/tests/support/caller';
import { freshDatabase } from '@/tests/support/database';
import { ROOT } from '@/tests/support/paths';
import { addPerson, admit } from '@/tests/support/people';
import { modest } from './support';

afterAll(stopThreads);

const database = await freshDatabase();

it('decides as it did just before the upgrade, and reruns old decisions as they were', async () => {
  const file = openAuditFile(join(ROOT, 'tests/fixtures/before-whole-releases/policy.audit.jsonl'));
  const { workspace } = await importLog(database, file);
  const person = await addPerson(database, 'Test owner');
  await admit(database, workspace, person, 'owner');
  const api = createApiCaller(database, person);

  const { items: logged } = await api.decisions.list({ workspace, limit: 200 });
  const outcomes = (some) => some.map((one) => `${one.case} ${one.outcome}`);
  const [latest, earlier] = [logged.slice(0, 12), logged.slice(12)];
  expect(outcomes(latest)).toEqual(expect.arrayContaining(['approved(b) yes', 'dear(a) yes']));
  expect(outcomes(earlier)).toContain('approved(b) no');
  const rerun = async (some, side) => {
    const results = [];
    for (const { id } of some)
      results.push((await api.decisions.rerun({ workspace, decision: id }))[side]);
    return results;
  };
  const fired = (some) => some.map(({ outcome, rule }) => [outcome, rule]);
  expect(fired(await rerun(latest, 'asItIs'))).toEqual(fired(latest));

  const [{ id: proposal }] = (await api.review.list({ workspace })).items;
  const lapse = async () => (await api.review.impact({ workspace, proposal })).reviews[0].lapse;
  expect(await lapse()).toBeNull();

  const { id: source } = (await api.knowledge.sources({ workspace })).find(
    ({ name }) => name === 'policy',
  );
  const savePolicy = (limit) =>
    api.knowledge.save({
      workspace,
      source,
      name: 'policy',
      text: `${modest(limit)} quick(C) :- modest(C).`,
    });
  await savePolicy(0);
  await rebuildProjections(database, workspace);
  const definitions = latest.filter(({ concept }) => concept !== 'quick/1');
  expect(fired(await rerun(definitions, 'asItIs'))).toEqual(fired(definitions));
  expect(fired(await rerun(logged, 'asItWas'))).toEqual(fired(logged));
  expect(await lapse()).toBe('helpers');

  await savePolicy(200);
  await api.review.promote({ workspace, proposal, revision: 1, release: 4 });
  const grown = asAuditFile(database.pool, await readCheckpoint(database.pool, workspace));
  expect(await verify(grown)).toMatchObject({ firstBad: null, releases: 5 });
});
