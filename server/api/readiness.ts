import { setTimeout as sleep } from 'node:timers/promises';
import { logger } from '@/server/logger';
import { type Database, getSharedDatabase } from '@/server/store/database';
import { probeReading, probeWriting } from '@/server/store/log/probe';
import { diagnoseOutage, describeOutage } from '@/server/store/outage';

const PATIENCE_MS = 3000;
/** Anyone may ask for readiness, so a write that succeeded is not tried again for this long. */
const WRITE_EVERY_MS = 2000;

let writing: { readonly probe: Promise<void>; readonly time: number } | undefined;

function probeWritingSparingly({ pool }: Database): Promise<void> {
  if (!writing || Date.now() - writing.time > WRITE_EVERY_MS) {
    writing = { probe: probeWriting(pool), time: Date.now() };
    writing.probe.catch(() => (writing = undefined));
  }
  return writing.probe;
}

/** Says why this process cannot serve requests now, or gives undefined if it can. */
export async function findWhyNotReady(database?: Database): Promise<string | undefined> {
  const down = describeOutage('down').message;
  async function probe() {
    try {
      database ??= getSharedDatabase();
      await Promise.all([probeReading(database.pool), probeWritingSparingly(database)]);
      return undefined;
    } catch (err) {
      const outage = diagnoseOutage(err);
      if (!outage) logger.error({ err }, 'readiness probe failed');
      return outage?.message ?? down;
    }
  }
  return Promise.race([probe(), sleep(PATIENCE_MS, down, { ref: false })]);
}
