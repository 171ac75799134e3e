/** PostgreSQL refuses to run as root, so root runs it as another user. */
export const IS_ROOT = process.getuid?.() === 0;

export const NOBODY = 65534;

/** PostgreSQL's programs get none of our secrets, and none of the user's locale or PG variables. */
export function getMinimalEnvironment(): { cwd: string; env: NodeJS.ProcessEnv } {
  const { NODE_ENV, PATH } = process.env;
  return { cwd: '/', env: { NODE_ENV, PATH, LC_ALL: 'C', TZ: 'UTC' } };
}
