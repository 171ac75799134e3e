import { getTRPCErrorFromUnknown } from '@trpc/server';
import { fetchRequestHandler } from '@trpc/server/adapters/fetch';
import { createContext } from '@/server/api/context';
import { withStatus } from '@/server/api/errors';
import { appRouter } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import { logger } from '@/server/logger';

function handle(request: Request): Promise<Response> {
  return fetchRequestHandler({
    endpoint: '/api/trpc',
    req: request,
    router: appRouter,
    allowMethodOverride: true,
    maxBatchSize: LIMITS.callsPerRequest,
    createContext: () =>
      createContext(request.headers).catch((error: unknown) => {
        throw withStatus(getTRPCErrorFromUnknown(error));
      }),
    onError({ error, path }) {
      if (error.code === 'INTERNAL_SERVER_ERROR')
        logger.error({ err: error.cause, path }, 'procedure failed');
    },
  });
}

export { handle as GET, handle as POST };
