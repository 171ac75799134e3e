import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApiClient, collectCookies, signIn } from '../support/client';

/** Does what a new user does to get a token: opens the set-up link, signs in, and asks for one. */
async function firstToken({
  url,
  setupLink,
}: {
  url: string;
  setupLink?: string;
}): Promise<string> {
  const [email, password] = ['first@example.org', 'correct horse battery'];
  const secret = setupLink?.split('/').at(-1) ?? '';
  await createApiClient(url, { cookie: '' }).links.register.mutate({
    secret,
    name: 'First',
    email,
    password,
  });
  const api = createApiClient(url, { cookie: collectCookies(await signIn(url, email, password)) });
  const token = { name: 'Walk-through', canWrite: true, workspaceId: null, days: 1 };
  return (await api.account.createToken.mutate(token)).secret;
}

/** Runs the commands of docs/api.md against a new app. The page also says what they print. */
export async function walkThrough(root: string, app: { url: string; setupLink?: string }) {
  const page = readFileSync(join(root, 'docs/api.md'), 'utf8');
  const section = page.split(/^## /m).find((part) => part.startsWith('Walk-through')) ?? '';
  const blocks = (language: string) =>
    [...section.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))]
      .map(([, text]) => text)
      .join('');
  const printed = execFileSync('bash', ['-euo', 'pipefail', '-c', blocks('sh')], {
    cwd: root,
    env: { ...process.env, URL: app.url, TOKEN: await firstToken(app), NO_COLOR: '1' },
    encoding: 'utf8',
    timeout: 200_000,
  });
  return { printed, promised: blocks('text') };
}
