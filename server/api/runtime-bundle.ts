import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '@/server/package-root';

/**
 * The code that every exported JavaScript file holds, as `scripts/bundles.js` builds it. It is read
 * afresh each time, because `npm run dev` rebuilds it whenever the source changes.
 */
export function readRuntimeBundle(): Promise<string> {
  const file = process.env.PRECEDENT_RUNTIME_FILE ?? join(packageRoot(), 'dist', 'runtime.js');
  return readFile(/* turbopackIgnore: true */ file, 'utf8');
}
