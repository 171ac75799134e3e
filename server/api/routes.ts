import { TRPCError } from '@trpc/server';
import { z, ZodError } from 'zod';
import { refuseDecidingToken } from '@/server/auth/caller';
import { limitRequests } from '@/server/auth/rate-limit';
import { PrecedentError } from '@/server/errors';
import { noSuchWorkspace, type Permission } from '@/server/workspace/core/roles';
import { createContext } from './context';
import { refusal } from './errors';
import { openToRead } from './procedures';
import { id } from './schemas';

type Params = Readonly<Record<string, string>>;

type RouteContext = Awaited<ReturnType<typeof openToRead>> &
  Awaited<ReturnType<typeof createContext>> & {
    readonly request: Request;
    /** The path's segments and the query's fields. They are unchecked, so parse them with zod. */
    readonly params: Params;
  };

/**
 * A handler under app/api/workspaces/[workspace] for what tRPC does not carry, such as files.
 * It checks the caller and maps refusals just as procedures do, and honours `?at=`.
 */
export function workspaceRoute(
  permission: Permission,
  handle: (context: RouteContext) => Promise<Response>,
) {
  return async (request: Request, route: { params: Promise<Params> }): Promise<Response> => {
    try {
      const context = await createContext(request.headers);
      if (!context.caller) throw new PrecedentError('signed-out', 'Sign in first.');
      limitRequests(context.caller.userId);
      refuseDecidingToken(context.caller);
      const query = Object.fromEntries(new URL(request.url).searchParams);
      const params = { ...query, ...(await route.params) };
      const workspace = z.uuid().toLowerCase().safeParse(params.workspace).data;
      if (!workspace) throw noSuchWorkspace();
      const { at } = z.object({ at: id.optional() }).parse(params);
      const opened = await openToRead(
        context.database,
        context.caller,
        permission,
        { workspace, at },
        { abandoned: request.signal },
      );
      return await handle({ ...context, ...opened, request, params });
    } catch (cause) {
      return refusal(
        cause instanceof ZodError ? new TRPCError({ code: 'BAD_REQUEST', cause }) : cause,
      );
    }
  };
}

/**
 * Builds the response for a download. The file name may be a user's text, so it is escaped for the
 * header.
 */
export function download(name: string, type: string, body: BodyInit | Uint8Array): Response {
  const safe = name.replace(/[\p{C}/\\:*?"<>|]/gu, '_');
  const ascii = safe.replace(/[^\w. -]/g, '_');
  const encoded = encodeURIComponent(safe).replace(
    /['()]/g,
    (c) => `%${c.charCodeAt(0).toString(16)}`,
  );
  return new Response(body as BodyInit, {
    headers: {
      'content-type': type,
      'content-disposition': `attachment; filename="${ascii}"; filename*=UTF-8''${encoded}`,
      'cache-control': 'private, no-store',
    },
  });
}
