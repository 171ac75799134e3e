import { PrecedentError } from '@/server/errors';
import type { Database } from '@/server/store/database';
import { listWorkspaces } from '@/server/store/workspaces';

/** The id of the workspace that a user named by its id, its name or its example. */
export async function workspaceNamed(database: Database, given: string): Promise<string> {
  const wanted = given.toLowerCase();
  const ids = await database.prisma.workspace.findMany({ select: { id: true } });
  if (ids.some(({ id }) => id === wanted)) return wanted;

  const all = await listWorkspaces(database, { everyWorkspace: true });
  const byName = all.filter(({ name }) => name.toLowerCase() === wanted);
  const named = byName.length > 0 ? byName : all.filter(({ example }) => example === wanted);
  if (named.length === 1) return named[0]!.id;
  const listed = (named.length > 0 ? named : all)
    .map(({ id, name }) => `\n  ${id}  ${name}`)
    .join('');
  const problem =
    named.length > 0
      ? `Several workspaces are called “${given}”. Give an id:`
      : `There is no workspace “${given}”.${listed && ' There are:'}`;
  throw new PrecedentError('not-found', problem + listed);
}
