import { existsSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { offerSetup } from '../../auth/links';
import { cookieKey } from '../../auth/secrets';
import { type Environment, publicUrl } from '../../environment';
import { PrecedentError } from '../../errors';
import { logger } from '../../logger';
import { packageRoot } from '../../package-root';
import type { Database } from '../../store/database';
import { saveSiteUrl } from '../../store/site-url';
import { print } from '../output';
import type { OnStop } from '../service';
import { noteAddress, type Refusal, findRefusal, setSecurityHeaders } from './guards';
import { listen } from './listener';
import { logRequest } from './request-log';
import { answerUnavailable, requireDatabaseForPage } from './unavailable';

type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

function refuse(response: ServerResponse, { status, ...body }: Refusal): void {
  if (response.headersSent) return void response.destroy();
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
}

/** Serves the pages and the API, and prints where. */
export async function startWeb(
  database: Database,
  environment: Environment,
  { onStop, development = false }: { onStop: OnStop; development?: boolean },
): Promise<void> {
  const root = packageRoot();
  if (!development && !existsSync(join(root, '.next/BUILD_ID'))) {
    throw new PrecedentError('unavailable', 'The pages are not built. Run `npm run build` first.');
  }
  const secure = environment.PRECEDENT_URL?.startsWith('https://') ?? false;
  const token = environment.PRECEDENT_METRICS_TOKEN;
  const metrics = token ? new (await import('../../api/metrics')).Metrics(database, token) : null;

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    logRequest(request, response);
    noteAddress(request, environment.PRECEDENT_BEHIND_PROXY);
    setSecurityHeaders(request, response, { development, secure });
    if (await metrics?.handle(request, response)) return;
    const handle = await prepared;
    await requireDatabaseForPage(database, request);
    const refusal = await findRefusal(request, environment);
    return refusal ? refuse(response, refusal) : handle(request, response);
  }

  // Listening comes first, since with PORT=0 Next cannot be told its address any earlier.
  const listener = await listen(environment.HOST, environment.PORT, (request, response) => {
    serve(request, response).catch((err: unknown) => {
      logger.error({ err }, 'request failed');
      answerUnavailable(request, response, err);
    });
  });
  onStop(() => listener.close());
  const url = publicUrl({ ...environment, PORT: listener.port });

  async function prepare(): Promise<Handler> {
    // Next and next-auth read these as they load.
    Object.assign(process.env, {
      NODE_ENV: development ? 'development' : 'production',
      NEXT_TELEMETRY_DISABLED: '1',
      PRECEDENT_ROOT: root,
      NEXTAUTH_URL: url,
      NEXTAUTH_SECRET: await cookieKey(database),
    });
    await saveSiteUrl(database, url);
    const { default: next } = await import('next');
    const app = next({
      dir: root,
      dev: development,
      ...(development ? { turbopack: true } : { webpack: true }),
      hostname: new URL(url).hostname,
      port: listener.port,
      httpServer: listener.server,
      quiet: !development,
    });
    await app.prepare();
    const servePage = app.getRequestHandler();
    if (development) return servePage;
    const { isPageCall, servePageCall } = await import('./api-calls');
    return (request, response) =>
      isPageCall(request) ? servePageCall(request, response) : servePage(request, response);
  }

  const prepared = prepare();
  await prepared;
  const setup = await offerSetup(database);
  logger.info({ host: environment.HOST, port: listener.port }, 'listening');
  const offer = `\nCreate the first administrator with this one-time link:\n  ${url}${setup}`;
  print(`Precedent is running at ${url}${setup ? offer : ''}`);
}
