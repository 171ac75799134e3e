import { expect, test } from 'vitest';
import { saveUpload } from '@/server/store/uploads';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { runningApi } from '../support/api';
import { createApiCaller } from '../support/caller';
import { addPerson, addWorkspace } from '../support/people';
import { generateTenants } from '../support/tenants-data';
import { rest, withToken } from './support/routes';

const { database, jobsDone } = await runningApi();
const owner = await addPerson(database, 'Owner');
const workspace = await addWorkspace(database, owner);
const api = createApiCaller(database, owner);
const { uploads, choices } = buildSubmission(generateTenants(20), {
  label: 'Risky',
  concept: 'risky',
});
for (const upload of uploads) await saveUpload(database, workspace, upload);

/** The second call finds the table there already. */
async function importTenants() {
  if ((await api.concepts.list({ workspace })).length > 0) return;
  await api.imports.start({ workspace, choices });
  await jobsDone();
}

const send = (method, path, body?, headers = {}) =>
  rest(method, `/workspaces/${workspace}${path}`, { ...withToken(owner.token), ...headers }, body);

test('a script previews, adds, changes and removes a calculated column', async () => {
  await importTenants();
  const [{ id: source }] = (await send('GET', '/sources')).body;
  const tried = await send(
    'GET',
    `/calculated-columns/preview?source=${source}&formula=Rent/Income`,
  );
  expect(tried.body.preview).toMatchObject({ type: 'number', tried: 20, missing: 1 });

  const refused = await send('POST', '/calculated-columns', {
    source,
    name: 'Share',
    formula: 'Rent /',
  });
  expect(refused.status).toBe(400);
  expect(JSON.stringify(refused.body)).toContain('At character 7 of the formula');

  const add = () =>
    send(
      'POST',
      '/calculated-columns',
      { source, name: 'Share', formula: 'rent/income' },
      { 'idempotency-key': 'add-the-share' },
    );
  const { body: added } = await add();
  expect(added.column).toBe('share');
  expect((await add()).body).toEqual(added);

  await send('POST', '/calculated-columns/share', { name: 'Rent share', basedOn: added.position });
  expect((await send('GET', '/calculated-columns')).body).toMatchObject([
    { column: 'share', name: 'Rent share', table: 'tenants', formula: 'Rent / Income' },
  ]);
  await send('POST', '/calculated-columns/share/remove', {});
  expect((await send('GET', '/calculated-columns')).body).toEqual([]);
});

test('a script sets a concept’s wishes part by part', async () => {
  await importTenants();
  const path = '/concepts/risky%2F1/wishes';
  await send('POST', path, { costs: [{ actual: 'yes', cost: 5 }], ignoredColumns: ['Rent'] });
  await send('POST', path, { referBelow: 0.9 });
  expect((await send('POST', path, { referBelow: 90 })).status).toBe(400);
  expect((await send('GET', path)).body).toEqual({
    costs: [{ actual: 'yes', cost: 5 }],
    maxRules: null,
    ignoredColumns: ['rent'],
    referBelow: 0.9,
  });
});
