import { LIMITS } from '@/server/limits';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Sentence, SentencePart } from '@/server/model/wording/sentence';
import { words } from '@/server/model/wording/values';
import {
  getArguments,
  compound,
  isCallable,
  getPredicate,
  splitPredicate,
  variable,
  type Term,
} from '@/server/logic/term';
import { argsIf } from '@/server/logic/terms';
import { defineTask } from '@/server/workspace/core/task';
import { loadPhrasebook } from '../knowledge/phrasebook';
import type { DeclarationKind } from './declaration';
import { plain, readDeclarations } from './read';

const constant = (term: Term): SentencePart => ({ kind: 'constant', text: plain(term) });

/** A declaration in words, if the fact is one that the form edits. */
function described(
  fact: Term,
  phrasebook: Phrasebook,
): { kind: DeclarationKind; sentence: Sentence } | undefined {
  if (!isCallable(fact)) return undefined;
  const [first, second, third] = getArguments(fact) as [Term, Term, Term];
  const between = (relation: Term, ...names: string[]) =>
    phrasebook.goal(
      compound(plain(argsIf(relation, '/', 2)?.[0] ?? relation), names.map(variable)),
    );
  switch (getPredicate(fact)) {
    case 'is_a/3':
      return {
        kind: 'hierarchy',
        sentence: [
          words(`${plain(first)}: `),
          constant(second),
          words(' is a kind of '),
          constant(third),
        ],
      };
    case 'linear/3':
      return {
        kind: 'linear',
        sentence: [
          words(`${plain(first)} runs from `),
          constant(second),
          words(' to '),
          constant(third),
        ],
      };
    case 'symmetric/1':
      return {
        kind: 'symmetric',
        sentence: [
          ...between(first, 'A', 'B'),
          words(' means the same as '),
          ...between(first, 'B', 'A'),
        ],
      };
    case 'inverse/2':
      return {
        kind: 'inverse',
        sentence: [
          ...between(first, 'A', 'B'),
          words(' means the same as '),
          ...between(second, 'B', 'A'),
        ],
      };
    case 'generalise/2':
    case 'generalize/2':
      return {
        kind: 'generalisation',
        sentence: [
          ...phrasebook.goal(first),
          words(' may be widened to '),
          ...phrasebook.goal(second),
        ],
      };
    default:
      return undefined;
  }
}

/** The declarations, and what new ones can be about. */
export const listDeclarations = defineTask({
  name: 'list-declarations',
  async run(view, _input: undefined) {
    const [{ texts, knowledge, attributes }, phrasebook] = await Promise.all([
      readDeclarations(view),
      loadPhrasebook(view),
    ]);
    const declarations = texts.flatMap(({ source, text, terms }) =>
      terms.flatMap(({ term, start, end }) => {
        const inWords = described(term, phrasebook);
        return inWords ? { ...inWords, source: source.id, text: text.slice(start, end) } : [];
      }),
    );
    const isNumber = ({ kind }: Term) => kind === 'integer' || kind === 'float';
    return {
      declarations: declarations.slice(0, LIMITS.declarationsListed),
      more: Math.max(0, declarations.length - LIMITS.declarationsListed),
      sources: texts.map(({ source: { id, name } }) => ({ id, name })),
      attributes: attributes.map(({ name, values }) => ({
        name,
        values: values.map(plain),
        isNumeric: values.every(isNumber),
      })),
      predicates: knowledge
        .predicates()
        .map((predicate) => ({
          predicate,
          arity: splitPredicate(predicate).arity,
          sentence: phrasebook.predicate(predicate),
        }))
        .filter(({ arity }) => arity > 0),
    };
  },
});
