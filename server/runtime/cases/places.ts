/** How messages name a case, and the place in a request or a file that it came from. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';

/** An id as people spell it. */
export const writeId = (id: Term): string => writeTerm(id, { quoted: false });

/** Puts a place, such as "Case 3", before the message of whatever the work refuses. */
export function namingPlace<Result>(place: string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!isPrecedentError(error) || !place) throw error;
    throw new PrecedentError(error.code, `${place}: ${error.message}`, error.problems);
  }
}
