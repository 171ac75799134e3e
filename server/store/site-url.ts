/**
 * The address at which people open Precedent, for the links in mail and webhooks. It is never taken
 * from a request, whose Host header anyone can forge.
 */
import { publicUrl, readEnvironment } from '../environment';
import type { Database } from './database';

const name = 'site-url';

/** The web process stores its address, because a separate worker cannot know on which port it listens. */
export async function saveSiteUrl({ prisma }: Database, value: string): Promise<void> {
  await prisma.secret.upsert({ where: { name }, create: { name, value }, update: { value } });
}

export async function loadSiteUrl({ prisma }: Database): Promise<string> {
  const environment = readEnvironment();
  const stored = environment.PRECEDENT_URL
    ? null
    : await prisma.secret.findUnique({ where: { name } });
  return stored?.value ?? publicUrl(environment);
}
