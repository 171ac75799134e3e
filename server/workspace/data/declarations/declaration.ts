/** The declarations that can be edited as a form. Each is one fact in a source of bias. */
import { z } from 'zod';
import { LIMITS } from '@/server/limits';
import { readNumber } from '@/server/logic/syntax/numbers';
import {
  atom,
  callable,
  compound,
  float,
  integer,
  splitPredicate,
  variable,
  type Callable,
  type Term,
} from '@/server/logic/term';
import { letterName } from '@/server/logic/terms';

const word = z.string().trim().min(1, 'Fill in every field.').max(LIMITS.nameLength);
const predicate = word.regex(/\/[1-9]\d?$/, 'Write it as name/arity.');
const pair = word.regex(/\/2$/, 'Choose a relation between two things.');

export const declarationSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('hierarchy'), attribute: word, child: word, parent: word }),
  z
    .object({ kind: z.literal('linear'), attribute: word, min: z.number(), max: z.number() })
    .refine(({ min, max }) => min <= max, 'The lowest value must not be above the highest.'),
  z.object({ kind: z.literal('symmetric'), predicate: pair }),
  z
    .object({ kind: z.literal('inverse'), predicate: pair, other: pair })
    .refine(
      (given) => given.predicate !== given.other,
      'Choose two different relations, or declare the one symmetric.',
    ),
  z
    .object({ kind: z.literal('generalisation'), predicate, name: word })
    .refine(
      (given) => splitPredicate(given.predicate).name !== given.name,
      'Give the more general condition a name of its own.',
    ),
]);

export type Declaration = z.infer<typeof declarationSchema>;
export type DeclarationKind = Declaration['kind'];

const numberTerm = (value: number) => (Number.isSafeInteger(value) ? integer(value) : float(value));
const nameOf = (given: string) => atom(splitPredicate(given).name);

/** `known` gives the value that is already spelled so, since a typed 7 may be a number or a name. */
export function toDeclarationFact(
  declaration: Declaration,
  known: (text: string) => Term | undefined,
): Callable {
  const value = (text: string) => known(text) ?? readNumber(text) ?? atom(text);
  switch (declaration.kind) {
    case 'hierarchy':
      return compound('is_a', [
        atom(declaration.attribute),
        value(declaration.child),
        value(declaration.parent),
      ]);
    case 'linear':
      return compound('linear', [
        atom(declaration.attribute),
        numberTerm(declaration.min),
        numberTerm(declaration.max),
      ]);
    case 'symmetric':
      return compound('symmetric', [nameOf(declaration.predicate)]);
    case 'inverse':
      return compound('inverse', [nameOf(declaration.predicate), nameOf(declaration.other)]);
    case 'generalisation': {
      const { name, arity } = splitPredicate(declaration.predicate);
      const args = Array.from({ length: arity }, (_, at) => variable(letterName(at)));
      return compound('generalise', [
        callable(name, args),
        callable(declaration.name.replace(/\s+/g, '_'), args),
      ]);
    }
  }
}
