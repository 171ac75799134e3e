import { readClause } from '@/server/logic/syntax/read';
import { variantClauses } from '@/server/logic/terms';
import type { Learner } from '@/server/workspace/core/subject';
import { catalogue } from '@/server/workspace/registry';

/** The learner that has a method today, and its version of it. */
export async function findLearner(
  method: string,
): Promise<{ learner: Learner; version: number } | undefined> {
  for (const { learner } of catalogue.subjects) {
    const version = await learner?.versionOf(method);
    if (learner && version !== undefined) return { learner, version };
  }
  return undefined;
}

/** The names of variables come from sentence templates, and are no part of what was learned. */
export function sameRule(one: string, other: string): boolean {
  return one === other || variantClauses(readClause(one), readClause(other));
}
