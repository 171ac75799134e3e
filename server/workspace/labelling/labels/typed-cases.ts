import { PrecedentError, refuseErrors, type Problem } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { readTerms } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { isCallable, getPredicate, splitPredicate } from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import type { Concept } from '@/server/workspace/data/concepts/concepts';

/** The cases in a text such as `cup(obj1). cup(obj2).`, each as the writer prints it. */
export function readCases(
  { id, classes }: Pick<Concept, 'id' | 'classes'>,
  text: string,
): string[] {
  const { name, arity } = splitPredicate(id);
  const wanted = classes ? arity - 1 : arity;
  // Cases that are typed one to a line need no full stops.
  const { terms, problems } = readTerms(text.replace(/\)[ \t]*$/gm, ').'));
  const misfits = terms
    .filter(
      ({ term }) =>
        !isCallable(term) || getPredicate(term) !== `${name}/${wanted}` || !isGround(term),
    )
    .map(({ place }): Problem => {
      const example = `${name}(${Array.from({ length: wanted }, (_, at) => `thing${at + 1}`).join(', ')})`;
      return {
        severity: 'error',
        place,
        message: `Write a case like ${example}, with no variables.`,
      };
    });
  refuseErrors([...problems, ...misfits]);
  if (terms.length === 0) throw new PrecedentError('bad-input', 'Write at least one case.');
  if (terms.length > LIMITS.casesAtOnce) {
    throw new PrecedentError(
      'too-large',
      `Add at most ${LIMITS.casesAtOnce} cases at once, or import them.`,
    );
  }
  return [...new Set(terms.map(({ term }) => writeTerm(term)))];
}
