import { expect, test } from 'vitest';
import { z } from 'zod';
import { openApiDocument } from '@/server/api/rest/document';
import { matchEndpoints, listEndpoints } from '@/server/api/rest/endpoints';
import { readInput } from '@/server/api/rest/input';
import { appRouter } from '@/server/api/root';
import { publicProcedure, router } from '@/server/api/trpc';
import { limitRequests } from '@/server/auth/rate-limit';
import { LIMITS } from '@/server/limits';
import { freshDatabase } from '../support/database';
import { addPerson, addWorkspace } from '../support/people';
import { call, rest, ROUTES, withToken } from './support/routes';

const database = await freshDatabase();
const owner = await addPerson(database, 'Owner');
const token = withToken(owner.token);
const newWorkspace = async () => `/workspaces/${await addWorkspace(database, owner)}`;

test('a retry with the same Idempotency-Key gets the first answer and records nothing', async () => {
  const keyed = (key) => ({ ...token, 'idempotency-key': key });
  const create = () => rest('POST', '/workspaces', keyed('create-once'), { name: 'First' });
  const [first, retry] = await Promise.all([create(), create()]);
  expect(retry.body).toEqual(first.body);

  const at = `/workspaces/${first.body.id}`;
  const renamed = await rest('POST', `${at}/settings/name`, keyed('rename-once'), {
    name: 'Second',
  });
  await rest('POST', `${at}/settings/name`, token, { name: 'Third' });
  const again = await rest('POST', `${at}/settings/name`, keyed('rename-once'), { name: 'Second' });
  expect(again.body).toEqual(renamed.body);
  expect((await rest('GET', at, token)).body).toMatchObject({ name: 'Third', position: 4 });

  const policy = { requiredApprovals: 2, selfApproval: false };
  expect((await rest('POST', `${at}/settings/review`, keyed('rename-once'), policy)).status).toBe(
    409,
  );
});

test('a key may be quoted, and is refused with 422 if it comes again with another body', async () => {
  const at = await newWorkspace();
  const send = (key, body) =>
    rest('POST', `${at}/settings/review`, { ...token, 'idempotency-key': key }, body);
  const first = await send('"policy-once"', { requiredApprovals: 2, selfApproval: false });
  const reordered = await send('policy-once', { selfApproval: false, requiredApprovals: 2 });
  expect([first.status, reordered.body]).toEqual([200, first.body]);
  const other = await send('policy-once', { requiredApprovals: 3, selfApproval: false });
  expect(other).toMatchObject({
    status: 422,
    body: { message: expect.stringMatching(/another body/) },
  });
  expect((await rest('GET', at, token)).body.requiredApprovals).toBe(2);
});

test('the description marks required bodies, and has file routes that answer under /api/v1', async () => {
  const { paths } = openApiDocument();
  const W = '/workspaces/{workspace}';
  expect(paths[`${W}/decisions`].post.requestBody.required).toBe(true);
  expect(paths[`${W}/decisions/{decision}/challenge`].post.requestBody.required).toBe(false);
  const described = [...ROUTES.keys()]
    .filter((route) => route.startsWith('/api/workspaces/[workspace]/'))
    .map((route) =>
      route.replace('/api/workspaces/[workspace]', `${W}/files`).replace(/\[(\w+)\]/g, '{$1}'),
    );
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(described));

  const at = await newWorkspace();
  expect((await rest('POST', `${at}/files/uploads`, token, 'a,b')).body.hash).toHaveLength(64);
  expect((await rest('GET', `${at}/files/uploads`, token)).status).toBe(405);
  expect((await rest('GET', `${at}/files/sources/9`, token)).body.message).toBe(
    'There is no source 9.',
  );
});

test('pages follow their cursor to the end, each event once', async () => {
  const at = await newWorkspace();
  for (const name of 'abcde') await rest('POST', `${at}/settings/name`, token, { name });
  const pages = [];
  for (let cursor = ''; cursor !== null;) {
    const { body } = await rest(
      'GET',
      `${at}/events?limit=3${cursor && `&cursor=${cursor}`}`,
      token,
    );
    pages.push(body.items.map(({ position }) => position));
    cursor = body.nextCursor;
  }
  expect(pages).toEqual([[7, 6, 5], [4, 3, 2], [1]]);
});

test.each([
  ['POST', '/settings/name', '{"name": ', 400, /not JSON/],
  ['POST', '/settings/name', '["a"]', 400, /must be a JSON object/],
  ['POST', '/settings/name', '['.repeat(200_000), 400, /not JSON/],
  ['POST', '/settings/name', {}, 400, /^name: /],
  [
    'POST',
    '/settings/name',
    { nmae: 'a' },
    400,
    /no field “nmae” here. The fields are: commandId, name/,
  ],
  ['POST', '/settings/name', '{"__proto__": {"name": "a"}}', 400, /no field “__proto__”/],
  [
    'POST',
    '/settings/review',
    { requiredApprovals: 1, selfApproval: 'false' },
    400,
    /^selfApproval: /,
  ],
  ['GET', '/events?constructor=1', undefined, 400, /no field “constructor”/],
  ['GET', '/events?limit=100000', undefined, 400, /^limit: /],
  ['GET', '/events/99', undefined, 404, /no event 99/],
  ['GET', '/nothing', undefined, 404, /no such route/],
  ['GET', '/settings/name', undefined, 405, /Use POST/],
])(
  'refusal %#: %s %s says why, and records nothing',
  async (method, address, body, status, message) => {
    const at = await newWorkspace();
    const answer = await rest(method, at + address, token, body);
    expect(answer).toMatchObject({ status, body: { message: expect.stringMatching(message) } });
    expect((await rest('GET', at, token)).body.position).toBe(2);
  },
);

test("one account's flood of requests gets 429, and nobody else's", async () => {
  const flooder = await addPerson(database, 'Flooder');
  for (let n = 0; n < LIMITS.requestsPerMinute; n++) limitRequests(flooder.id);
  const { status, headers } = await rest('GET', '/me', withToken(flooder.token));
  expect([status, headers.get('retry-after')]).toEqual([429, '60']);
  const whoAmI = { name: 'account.get', type: 'query' };
  expect((await call(whoAmI, undefined, withToken(flooder.token))).status).toBe(429);
  expect((await call(whoAmI, undefined, token)).status).toBe(200);
});

test('the path decides the workspace, whatever the body says', async () => {
  const [one, other] = [await newWorkspace(), await newWorkspace()];
  await rest('POST', `${one}/settings/name`, token, {
    name: 'Changed',
    workspace: other.split('/')[2],
  });
  expect((await rest('GET', one, token)).body.name).toBe('Changed');
  expect((await rest('GET', other, token)).body.name).toBe('Tests');
});

test('text in an address takes the type of its field, and a fixed segment beats a parameter', async () => {
  const at = (path) =>
    publicProcedure.meta({ openapi: { method: 'GET', path, summary: '', tags: [] } });
  const fields = {
    id: z.int(),
    open: z.boolean().optional(),
    tags: z.array(z.string()),
    text: z.string(),
  };
  const endpoints = listEndpoints(
    router({
      one: at('/things/{id}')
        .input(z.object(fields))
        .query(() => null),
      latest: at('/things/latest').query(() => null),
    }),
  );
  expect(matchEndpoints(endpoints, ['things', 'latest'])[0].name).toBe('latest');
  const request = new Request('http://localhost/?open=false&tags=7&text=007');
  expect(await readInput(request, endpoints[0], ['things', '12'])).toEqual({
    id: 12,
    open: false,
    tags: ['7'],
    text: '007',
  });
});

test('the description has every route once, with its parameters and its answer', () => {
  const endpoints = listEndpoints(appRouter);
  const { paths } = openApiDocument();
  const shapes = endpoints.map(
    ({ rest: { method, path } }) => `${method} ${path.replace(/\{\w+\}/g, '{}')}`,
  );
  expect(shapes).toEqual([...new Set(shapes)]);
  for (const {
    name,
    type,
    rest: { method, path },
  } of endpoints) {
    const { parameters = [], responses } = paths[path][method.toLowerCase()];
    const inPath = parameters.filter((one) => one.in === 'path').map((one) => `{${one.name}}`);
    expect(inPath.sort(), name).toEqual((path.match(/\{\w+\}/g) ?? []).sort());
    expect(responses[200].content['application/json'].schema, name).toBeDefined();
    // Cross-site protection lets every GET through, so none may change anything.
    if (type === 'mutation') expect(method, name).toBe('POST');
  }
});
