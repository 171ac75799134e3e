import { type BrowserContext, test as base, expect, type Page } from '@playwright/test';
import type { Role } from '@/server/workspace/core/roles';
import { createApiClient } from '../../support/client';
import { addPerson, admit, type TestPerson } from '../../support/people';
import { type App, joinApp, newApp } from './app';

export { expect };

/** Someone with a signed-in browser of their own. `api` sets things up without clicking. */
export type BrowserMember = TestPerson & { page: Page; api: ReturnType<typeof createApiClient> };

export interface BrowserWorkspace {
  readonly id: string;
  readonly owner: BrowserMember;
  /** The address of one of its pages, as in `path('/rules')`. */
  path(page?: string): string;
  join(role: Role, name?: string): Promise<BrowserMember>;
}

interface Fixtures {
  /** A signed-out browser. The test fails if one of its pages throws or breaks the security policy. */
  newBrowser(baseURL?: string): Promise<Page>;
  newPerson(name: string, isAdministrator?: boolean): Promise<BrowserMember>;
  /** An empty workspace, or an example: set up, or with `withHistory` played to its release. */
  newWorkspace(from?: {
    example?: string;
    withHistory?: boolean;
    administrator?: boolean;
  }): Promise<BrowserWorkspace>;
  /** Another app, on an empty database, for this test alone. */
  startEmptyApp(env?: object): Promise<App>;
}

export const test = base.extend<Fixtures, { app: App }>({
  app: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern to order fixtures
    async ({}, use) => {
      const { E2E_URL, PRECEDENT_DATA = '.precedent' } = process.env;
      const app = await (E2E_URL ? joinApp(E2E_URL, PRECEDENT_DATA) : newApp());
      await use(app);
      await app.stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  baseURL: ({ app }, use) => use(app.url),

  async newBrowser({ browser, app }, use) {
    const contexts: BrowserContext[] = [];
    const faults: string[] = [];
    await use(async (baseURL = app.url) => {
      const context = await browser.newContext({ baseURL });
      contexts.push(context);
      context.on('weberror', (thrown) => faults.push(String(thrown.error())));
      context.on('console', (line) => {
        if (line.text().includes('Content Security Policy')) faults.push(line.text());
      });
      return context.newPage();
    });
    await Promise.all(contexts.map((context) => context.close()));
    expect(faults).toEqual([]);
  },

  newPerson: ({ app, newBrowser }, use) =>
    use(async (name, isAdministrator) => {
      const person = await addPerson(app.database, name, isAdministrator);
      const page = await newBrowser();
      const [cookieName, value] = person.cookie.split('=');
      await page.context().addCookies([{ name: cookieName, value, url: app.url }]);
      return { ...person, page, api: createApiClient(app.url, person) };
    }),

  newWorkspace: ({ app, newPerson }, use) =>
    use(async (from) => {
      const owner = await newPerson('Test owner', from?.administrator);
      const { id } = from?.example
        ? await owner.api.workspaces.createExample.mutate({
            example: from.example,
            withHistory: from.withHistory ?? false,
          })
        : await owner.api.workspaces.create.mutate({ name: 'Tests' });
      return {
        id,
        owner,
        path: (page = '') => `/w/${id}${page}`,
        async join(role, name = `Test ${role}`) {
          const member = await newPerson(name);
          await admit(app.database, id, member, role);
          return member;
        },
      };
    }),

  // eslint-disable-next-line no-empty-pattern -- as above
  async startEmptyApp({}, use) {
    const apps: App[] = [];
    await use(async (env) => apps[apps.push(await newApp(env)) - 1]);
    for (const app of apps) await app.stop();
  },
});
