/** Reads an answer by the classes that its giver had before them, which may have changed since. */
import { PrecedentError } from '@/server/errors';
import {
  isRetired,
  listOfferedClasses,
  resolveClass,
} from '@/server/workspace/data/concepts/class-changes';
import { className, UNSURE, YES_OR_NO } from '@/server/workspace/data/concepts/classes';
import { type Concept, getGuidelinesVersion } from '@/server/workspace/data/concepts/concepts';
import { findAnswer, type Instance, type Scope } from './instance';

function listAnswerClasses({ inquiry }: Pick<Scope, 'inquiry'>, { classes }: Concept) {
  return (inquiry === null && classes) || YES_OR_NO;
}

function refuseAnswer(scope: Scope, concept: Concept, why = ''): PrecedentError {
  const classes = listAnswerClasses(scope, concept);
  const names = (classes === YES_OR_NO ? classes : listOfferedClasses(concept)).map(className);
  return new PrecedentError('bad-input', `${why}The answer must be one of: ${names.join(', ')}.`);
}

/**
 * The class that an answer names, also by an earlier name. A script may leave out Prolog's quotes.
 * `asOf` is the position at which the giver last saw the classes.
 */
export function requireClass(
  answer: string,
  scope: Scope,
  concept: Concept,
  asOf?: number,
): string {
  const classes = listAnswerClasses(scope, concept);
  const list = classes === YES_OR_NO ? {} : concept;
  const names = [...classes, ...(classes === YES_OR_NO ? [] : listAllFormerNames(concept))];
  const named = names.includes(answer) ? answer : names.find((one) => className(one) === answer);
  if (named === undefined) throw refuseAnswer(scope, concept);
  return resolveClass(list, named, asOf);
}

const listAllFormerNames = ({ formerNames = [] }: Concept) => formerNames.map(({ name }) => name);

/** Refuses a retired class, unless it only confirms what the case has already. */
export function refuseRetired(
  name: string,
  scope: Scope,
  concept: Concept,
  present?: string | null,
): void {
  if (scope.inquiry !== null || name === present || !isRetired(concept, name)) return;
  throw refuseAnswer(scope, concept, `“${className(name)}” has been retired. `);
}

interface ReadAnswer {
  readonly answer: string;
  /** The version of the guidelines that it was given under. Undefined before the first. */
  readonly guidelines?: number;
  /** Whether its class has been split since that version, so that it says too little to count. */
  readonly isOutdated: boolean;
}

/**
 * An answer that waited on a device names the version of the guidelines that it was given under,
 * and is never refused for a later change. Without a version it is taken to be given now.
 */
export function readAnswer(
  given: { readonly answer: string; readonly guidelines?: number },
  concept: Concept,
  instance: Instance,
  member: string,
): ReadAnswer {
  const current = getGuidelinesVersion(concept);
  const { guidelines = current } = given;
  if (guidelines > current)
    throw new PrecedentError('bad-input', `The guidelines have no version ${guidelines}.`);
  const version = { guidelines: guidelines || undefined };
  if (given.answer === UNSURE) return { answer: UNSURE, ...version, isOutdated: false };

  const asOf = concept.versions?.[guidelines - 1] ?? 0;
  const isLate = guidelines < current;
  const answer = requireClass(given.answer, instance, concept, isLate ? asOf : undefined);
  if (!isLate) refuseRetired(answer, instance, concept, findAnswer(instance, member)?.answer);
  const isOutdated =
    instance.inquiry === null &&
    (concept.splits ?? []).some(({ from, position }) => from === answer && position > asOf);
  return { answer, ...version, isOutdated };
}
