// A salt is the one random thing in the pure folders. It hides erased content from guessing, and
// nothing is ever decided, learned or ordered by it.
// eslint-disable-next-line no-restricted-imports
import { randomBytes } from 'node:crypto';

const SALT_BYTES = 16;
const SALTS_AT_ONCE = 256;

let pool = Buffer.alloc(0);
let used = 0;

/** Returns 128 random bits as 22 characters. They are drawn in bulk, since an import needs one for each row. */
export function createSalt(): string {
  if (used === pool.length) [pool, used] = [randomBytes(SALT_BYTES * SALTS_AT_ONCE), 0];
  return pool.toString('base64url', used, (used += SALT_BYTES));
}
