import { BIAS_OPERATORS, BiasReader } from '@/server/formats/task/bias';
import type { Knowledge } from '@/server/logic/knowledge';
import { readTerms, type SourceTerm } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import { splitPredicate, type Term } from '@/server/logic/term';
import { compare } from '@/server/logic/terms';
import { LIMITS } from '@/server/limits';
import type { Bias } from '@/server/learn/bias';
import { decodeContent } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import { loadBasicKnowledge } from '../knowledge/load';
import { isBiasSource, listStoredSources, type StoredSource } from '../sources/sources';

export interface BiasText {
  readonly source: StoredSource;
  readonly text: string;
  readonly terms: readonly SourceTerm[];
  /** Whether it names the concepts that it is for, and so does not apply to the others. */
  readonly isForSome: boolean;
}

/** Something that a hierarchy or a range can be declared for: a type, or a predicate's last argument. */
interface DeclarableAttribute {
  readonly name: string;
  /** Some of its values. */
  readonly values: readonly Term[];
  /** All of them, which may be very many. */
  listAllValues(): Term[];
}

export const plain = (term: Term): string => writeTerm(term, { quoted: false });

export function biasOfTexts(texts: readonly string[]): Bias {
  const reader = new BiasReader();
  for (const text of texts) reader.read(text, 'the declarations');
  return reader.bias('', []);
}

function attributesOf(knowledge: Knowledge, bias: Bias): DeclarableAttribute[] {
  const found = new Map<string, Term[]>(
    [...bias.values].map(([type, values]) => [type, [...values]]),
  );
  const add = (name: string, values: readonly Term[] = []) =>
    found.set(name, [...(found.get(name) ?? []), ...values]);
  const columns = new Map<string, (() => Term[])[]>();
  for (const predicate of knowledge.predicates()) {
    const { name, arity } = splitPredicate(predicate);
    const facts = knowledge.relation(predicate);
    if (!facts || arity < 2) continue;
    const values = [
      ...facts
        .index(arity - 1)
        .values()
        .slice(0, LIMITS.pageSize),
    ];
    const attribute = bias.types.get(predicate)?.at(-1) ?? name;
    const listAll = () =>
      Array.from(facts.index(arity - 1).values(), (value) => knowledge.constants.termOf(value));
    columns.set(attribute, [...(columns.get(attribute) ?? []), listAll]);
    add(
      attribute,
      values.map((value) => knowledge.constants.termOf(value)),
    );
  }
  for (const { type, child, parent } of bias.isA) add(type, [child, parent]);
  for (const type of bias.linear.keys()) add(type);
  return [...found].map(([name, values]) => ({
    name,
    values: [...new Map(values.map((value) => [plain(value), value])).values()].sort(compare),
    listAllValues: () => [...values, ...(columns.get(name) ?? []).flatMap((listAll) => listAll())],
  }));
}

/** The sources of bias, what they declare, and the knowledge without them. */
export async function readDeclarations(view: View) {
  const sources = (await listStoredSources(view)).filter(isBiasSource);
  const texts = await Promise.all(
    sources.map(async (source): Promise<BiasText> => {
      const text = decodeContent(await view.content(source.content));
      const reader = new BiasReader();
      reader.read(text, source.name);
      const { terms } = readTerms(text, { operators: BIAS_OPERATORS });
      return { source, text, terms, isForSome: reader.heads.length > 0 };
    }),
  );
  const knowledge = sources.reduce(
    (rest, { name }) => rest.withoutSource(name),
    await loadBasicKnowledge(view),
  );
  return {
    texts,
    knowledge,
    attributes: attributesOf(knowledge, biasOfTexts(texts.map(({ text }) => text))),
  };
}
