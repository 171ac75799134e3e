/** The examples' reasons, as far as they point at something that a rule could test. */
import { tokenise } from '@/server/logic/words/tokenise';
import type { Example } from '../../../task';
import type { Catalogue } from '../features/catalogue';

export interface Pointers {
  /** The predicates of all the columns that could have been pointed at. */
  readonly columns: readonly string[];
  /** For each case, the columns that were pointed at, whole or by a word, as indexes into `columns`. */
  readonly byCase: readonly (readonly number[])[];
  readonly words: readonly PointedWords[];
}

/** The words that were pointed at in one text of one case. */
export interface PointedWords {
  readonly at: number;
  readonly column: string;
  readonly pointed: readonly string[];
  /** All the words of the text. */
  readonly text: readonly string[];
}

/** Undefined if no example has a reason that a rule could follow. */
export function readPointers(
  examples: readonly Example[],
  catalogue: Catalogue,
): Pointers | undefined {
  if (!examples.some(({ reasons }) => reasons?.length)) return undefined;
  const columns = catalogue.listColumns();
  const indexes = new Map(columns.map((column, index) => [column, index]));
  const words: PointedWords[] = [];
  const byCase = examples.map(({ reasons = [] }, at) => {
    const named = [...new Set(reasons.map(({ column }) => column))];
    for (const column of named) {
      const cell = catalogue.texts.get(column)?.[at];
      const text = cell === undefined ? [] : tokenise(String(cell));
      const pointed = reasons.flatMap((one) =>
        one.column === column ? (text[one.wordIndex ?? -1] ?? []) : [],
      );
      if (pointed.length > 0) words.push({ at, column, text, pointed: [...new Set(pointed)] });
    }
    return named.flatMap((column) => indexes.get(column) ?? []);
  });
  return byCase.some((pointed) => pointed.length > 0) ? { columns, byCase, words } : undefined;
}
