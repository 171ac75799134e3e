import { findWhyNotReady } from '@/server/api/readiness';

export async function GET(): Promise<Response> {
  const cause = await findWhyNotReady();
  return cause === undefined
    ? Response.json({ status: 'ok' })
    : Response.json({ status: 'the database cannot be used', cause }, { status: 503 });
}
