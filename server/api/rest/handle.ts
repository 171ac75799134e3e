import { callTRPCProcedure, TRPCError } from '@trpc/server';
import { PrecedentError } from '@/server/errors';
import { createContext } from '../context';
import { refusal } from '../errors';
import { appRouter } from '../root';
import { matchEndpoints, listEndpoints } from './endpoints';
import { findFileRoute } from './file-routes';
import { readInput } from './input';

// trpc-to-openapi is not used: its adapter makes the procedures' own schemas coerce, so that
// "false" reads as true everywhere, and it answers 404 and 415 before it asks who is calling.
const ENDPOINTS = listEndpoints(appRouter);

function refuseMethod(allowed: readonly string[]): Response {
  const Allow = [...new Set(allowed)].join(', ');
  return refusal(new TRPCError({ code: 'METHOD_NOT_SUPPORTED', message: `Use ${Allow}.` }), {
    Allow,
  });
}

/** Answers a request under /api/v1 by calling the procedure that has its address. */
export async function handleRest(request: Request, path: readonly string[]): Promise<Response> {
  try {
    const ctx = await createContext(request.headers);
    if (!ctx.caller) {
      throw new PrecedentError(
        'signed-out',
        'Send a valid API token: Authorization: Bearer TOKEN.',
      );
    }
    const method = request.method === 'HEAD' ? 'GET' : request.method;
    const file = findFileRoute(path);
    if (file) {
      const allowed = file.route.takes ? 'POST' : 'GET';
      if (method !== allowed) return refuseMethod([allowed]);
      return await file.route.handle(request, { params: Promise.resolve(file.params) });
    }
    const here = matchEndpoints(ENDPOINTS, path);
    if (here.length === 0) {
      throw new PrecedentError(
        'not-found',
        'There is no such route. /api/openapi.json lists them.',
      );
    }
    const endpoint = here.find(({ rest }) => rest.method === method);
    if (!endpoint) return refuseMethod(here.map(({ rest }) => rest.method));
    const input = await readInput(request, endpoint, path);
    const output: unknown = await callTRPCProcedure({
      router: appRouter,
      path: endpoint.name,
      type: endpoint.type,
      ctx,
      getRawInput: () => Promise.resolve(input),
      signal: request.signal,
      batchIndex: 0,
    });
    return Response.json(output ?? null);
  } catch (error) {
    return refusal(error);
  }
}
