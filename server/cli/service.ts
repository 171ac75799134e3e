import { logger } from '../logger';
import { EXIT } from './exit';

/**
 * Under npm one Ctrl-C arrives twice, from the terminal and from npm. A repeat within this time is
 * ignored.
 */
const ECHO_MS = 1000;
const SHUTDOWN_MS = 30_000;

export type OnStop = (step: () => Promise<unknown>) => void;

function stopRequested(): Promise<NodeJS.Signals> {
  let firstAt: number | undefined;
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.on(signal, () => {
        firstAt ??= Date.now();
        if (Date.now() - firstAt > ECHO_MS) process.exit(EXIT.failed);
        resolve(signal);
      });
    }
  });
}

/**
 * Runs until a signal comes, then undoes what `start` did, last step first. A second signal ends
 * the process at once, which loses nothing that was acknowledged.
 */
export async function runService(start: (onStop: OnStop) => Promise<void> | void): Promise<never> {
  const steps: (() => Promise<unknown>)[] = [];
  const signal = stopRequested();
  // One request's failure must not end everyone else's.
  process.removeAllListeners('uncaughtException');
  process.on('uncaughtException', (err) => logger.error({ err }, 'uncaught error'));
  process.on('unhandledRejection', (err) => logger.error({ err }, 'unhandled rejection'));
  // Once the terminal has gone, reporting a failed write would only fail again.
  process.stderr.on('error', () => {});
  try {
    await start((step) => steps.unshift(step));
    logger.info({ signal: await signal }, 'stopping');
  } finally {
    setTimeout(() => process.exit(EXIT.failed), SHUTDOWN_MS).unref();
    for (const step of steps) {
      await step().catch((err: unknown) => logger.error({ err }, 'could not stop cleanly'));
    }
  }
  logger.info('stopped');
  process.exit(EXIT.done);
}
