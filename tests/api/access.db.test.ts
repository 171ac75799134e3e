// Walks every procedure and every route handler. Whatever is added to the app is tested here
// without being listed: the lists below name only the exceptions, each of which is a decision.
import { afterAll, describe, expect, test } from 'vitest';
import { listEndpoints, listProcedures } from '@/server/api/rest/endpoints';
import { appRouter } from '@/server/api/root';
import { invite } from '@/server/auth/invitations';
import { createExample } from '@/server/jobs/examples';
import { stopThreads } from '@/server/jobs/threads';
import { may, ROLES } from '@/server/workspace/core/roles';
import { freshDatabase } from '../support/database';
import { addMember, addPerson, addWorkspace, newToken } from '../support/people';
import { asBrowser, call, rest, ROUTES, withToken } from './support/routes';
import { sampleInput } from './support/sample-input';

const OPEN_ROUTES = [
  '/api/auth/[...nextauth]',
  '/api/health',
  '/api/health/ready',
  '/api/openapi.json',
];
const ROUTES_OF_PROCEDURES = ['/api/trpc/[trpc]', '/api/v1/[[...path]]'];
const OPEN_TO_LINK_HOLDERS = [
  'links.choosePassword',
  'links.describe',
  'links.register',
  'links.requestReset',
];
const FOR_ANY_ACCOUNT =
  /^((account|inbox)\.\w+|links\.accept|workspaces\.(list|follow|create|examples|createExample))$/;
/** An auditor changes nothing, but for these, which concern only themselves. */
const OWN_AFFAIRS = ['history.markSeen', 'settings.leave'];
const NUMBERS_THAT_ARE_NO_IDS = ['erasures.setRetention', 'settings.setReviewPolicy'];
/** The least that these must ask, whatever they declare. */
const DENIED_TO = {
  annotator:
    /^(settings\.(?!leave)|knowledge\.(save|remove|restore)$|\w+\.(approve|reject|review|promote|roll[bB]ack|adjudicate)$)/,
  reviewer: /^(settings\.(?!leave)|webhooks\.)/,
};

const database = await freshDatabase();
afterAll(stopThreads);
const owner = await addPerson(database, 'Owner of the secrets');
const workspace = await createExample(database, {
  example: 'family',
  withHistory: true,
  owners: [owner.id],
});
const members = { owner };
for (const role of ROLES.slice(1)) members[role] = await addMember(database, workspace, role);
const stranger = await addPerson(database, 'Stranger');
const strangersOwn = await addWorkspace(database, stranger);
const administrator = await addPerson(database, 'Administrator', true);
const invitation = await invite(database, workspace, {
  inviter: owner.id,
  role: 'owner',
  note: 'secrets',
});

/** Words that only the example workspace holds. */
const SECRETS = /ringo|secrets|Simulated /;
const IDS = { number: 3, uuid: owner.id, concept: 'related/2' };

const procedures = listProcedures(appRouter);
const inWorkspace = procedures.filter(
  ({ access }) => !['public', 'signed-in', 'administrator'].includes(access),
);
const mutations = procedures.filter(
  ({ type, access }) => type === 'mutation' && access !== 'public',
);
const namesOf = (some) => some.map(({ name }) => name).sort();

function inputFor(procedure, id = workspace, ids = IDS) {
  const input = sampleInput(procedure, ids);
  return procedure.fields.has('workspace') ? { ...input, workspace: id } : input;
}

/** The procedures that answer these headers with anything but the status. */
async function exceptions(some, headers, status) {
  const found = [];
  for (const procedure of some) {
    const answer = await call(procedure, inputFor(procedure), headers);
    if (answer.status !== status) found.push(`${procedure.name} ${answer.status}`);
  }
  return found;
}

const positionOf = async (id) =>
  (await database.prisma.workspace.findUnique({ where: { id } })).position;

describe('procedures', () => {
  test('each names a workspace and a permission, or is a known exception', () => {
    expect(inWorkspace.length).toBeGreaterThan(40);
    expect(
      namesOf(inWorkspace.filter(({ access, fields }) => !access || !fields.has('workspace'))),
    ).toEqual([]);
    expect(namesOf(procedures.filter(({ access }) => access === 'public'))).toEqual(
      OPEN_TO_LINK_HOLDERS,
    );
    const forAnyAccount = namesOf(procedures.filter(({ access }) => access === 'signed-in'));
    expect(forAnyAccount.filter((name) => !FOR_ANY_ACCOUNT.test(name))).toEqual([]);
  });

  test('a signed-out caller can use none', async () => {
    const closed = procedures.filter(({ name }) => !OPEN_TO_LINK_HOLDERS.includes(name));
    expect(await exceptions(closed, {}, 401)).toEqual([]);
    expect(await exceptions(closed, withToken('prec_unknown'), 401)).toEqual([]);
  });

  test('to a non-member, even an administrator, the workspace does not exist', async () => {
    expect(await exceptions(inWorkspace, asBrowser(stranger), 404)).toEqual([]);
    expect(await exceptions(inWorkspace, asBrowser(administrator), 404)).toEqual([]);
  });

  test.each(ROLES.slice(1))('the %s is refused whatever needs a higher role', async (role) => {
    const tooHigh = inWorkspace.filter(
      ({ name, type, access }) =>
        !may(role, access) ||
        DENIED_TO[role]?.test(name) ||
        (role === 'auditor' && type === 'mutation' && !OWN_AFFAIRS.includes(name)),
    );
    expect(namesOf(tooHigh)).toContain('settings.changeRole');
    expect(await exceptions(tooHigh, asBrowser(members[role]), 403)).toEqual([]);
  });

  test('administration needs an administrator, in a browser', async () => {
    const guarded = procedures.filter(
      ({ name, access }) => access === 'administrator' || name.startsWith('administration.'),
    );
    expect(await exceptions(guarded, asBrowser(owner), 403)).toEqual([]);
    expect(await exceptions(guarded, withToken(administrator.token), 403)).toEqual([]);
  });

  test('a token keeps to its scope', async () => {
    const reading = await newToken(database, owner.id, { canWrite: false });
    const writes = mutations.filter(({ name }) => name !== 'history.markSeen');
    expect(await exceptions(writes, withToken(reading), 403)).toEqual([]);

    const elsewhere = withToken(await newToken(database, owner.id, { workspaceId: strangersOwn }));
    expect(await exceptions([...inWorkspace, ...mutations], elsewhere, 403)).toEqual([]);
    expect((await rest('GET', '/workspaces', elsewhere)).body).toEqual([]);
  });

  test('ids from another workspace show nothing of it, and change nothing', async () => {
    const firstOfEachType = await database.prisma.event.findMany({
      where: { workspaceId: workspace, position: { gt: await positionOf(strangersOwn) } },
      distinct: ['type'],
      orderBy: { position: 'asc' },
    });
    const foreignIds = firstOfEachType.map(({ position }, index) => ({
      ...IDS,
      number: position,
      uuid: index % 2 ? invitation.id : members.reviewer.id,
    }));
    const state = async () =>
      JSON.stringify([
        await positionOf(workspace),
        await positionOf(strangersOwn),
        await database.prisma.link.count(),
      ]);
    const [faults, telling] = [new Set(), new Set()];
    for (const procedure of inWorkspace) {
      const { name, type } = procedure;
      const inputs = new Set(
        foreignIds.map((ids) => JSON.stringify(inputFor(procedure, strangersOwn, ids))),
      );
      const takesAnId = inputs.size > 1 && !NUMBERS_THAT_ARE_NO_IDS.includes(name);
      if (type === 'mutation' && !takesAnId) continue;
      const before = await state();
      for (const input of [...inputs].map((text) => JSON.parse(text))) {
        const { status, text } = await call(procedure, input, asBrowser(stranger));
        if (SECRETS.test(text)) faults.add(`${name} tells`);
        if (status >= 500) faults.add(`${name} fails`);
        if (type !== 'query' || !takesAnId || telling.has(name)) continue;
        const atHome = await call(procedure, { ...input, workspace }, asBrowser(owner));
        if (SECRETS.test(atHome.text)) telling.add(name);
      }
      if ((await state()) !== before) faults.add(`${name} changes something`);
    }
    expect([...faults]).toEqual([]);
    // The same inputs do reach the secrets in their own workspace, so they are real ids.
    expect(telling.size).toBeGreaterThanOrEqual(4);
  }, 240_000);
});

describe('route handlers', () => {
  test('every REST route answers 401 to a signed-out caller, before it looks at anything else', async () => {
    const addresses = listEndpoints(appRouter).map(({ rest: { path } }) =>
      path.replace(/\{\w+\}/g, '1'),
    );
    for (const address of [...addresses, '/no/such/route']) {
      for (const method of ['GET', 'POST', 'DELETE']) {
        expect((await rest(method, address)).status, `${method} ${address}`).toBe(401);
      }
    }
  });

  const others = [...ROUTES.keys()].filter(
    (path) => ![...OPEN_ROUTES, ...ROUTES_OF_PROCEDURES].includes(path),
  );

  test.each(others)('%s checks the caller, the membership and the role', async (path) => {
    expect(path).toMatch(/^\/api\/workspaces\/\[workspace\]\//);
    const handlers = Object.entries(await ROUTES.get(path)()).filter(([name]) =>
      /^[A-Z]+$/.test(name),
    );
    const segments = Object.fromEntries(
      [...path.matchAll(/\[(\w+)\]/g)].map(([, name]) => [name, '3']),
    );
    const reading = await newToken(database, owner.id, { canWrite: false });
    const elsewhere = await newToken(database, owner.id, { workspaceId: strangersOwn });
    for (const [method, handler] of handlers) {
      const ask = (headers, id = workspace) =>
        handler(
          new Request(`http://localhost${path}?workspace=${workspace}`, { method, headers }),
          {
            params: Promise.resolve({ ...segments, workspace: id }),
          },
        );
      expect((await ask({})).status).toBe(401);
      expect((await ask(asBrowser(stranger))).status).toBe(404);
      expect((await ask(withToken(elsewhere))).status).toBe(403);
      expect(await (await ask(asBrowser(stranger), strangersOwn)).text()).not.toMatch(SECRETS);
      if (method === 'GET') continue;
      expect((await ask(asBrowser(members.auditor))).status).toBe(403);
      expect((await ask(withToken(reading))).status).toBe(403);
    }
  });
});
