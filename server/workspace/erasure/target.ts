/** Which cases an erasure is of, and how to recognise them in the Prolog texts that events hold. */
import { writeAtom } from '@/server/logic/syntax/atoms';
import { list, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { importedTables } from '@/server/workspace/data/tables/imports';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';

export interface Target {
  readonly concept: string;
  /** The ids as a table spells them. A case about several things is named by its whole text. */
  readonly ids: readonly string[];
  /** The sources that hold the rows of the concept's cases. */
  readonly sources: readonly number[];
  /** The concepts of other tables. Their case 17 is not this table's case 17. */
  readonly otherConcepts: readonly string[];
}

const INSTANCE_ID = /^[0-9a-f]{16}$/;

/** A case may also be named by the id that the API gives it. */
export async function loadTarget(view: View, concept: string, given: readonly string[]) {
  const [tables, known] = await Promise.all([
    list(view, importedTables),
    instancesNamed(
      view,
      { concept, inquiry: null },
      given.filter((id) => INSTANCE_ID.test(id)),
    ),
    loadConcept(view, concept),
  ]);
  const rowIds = new Map(known.map(({ id, text }) => [id, readCaseId(text)]));
  const own = tables.filter(({ concepts }) => concepts.includes(concept));
  const siblings = new Set(own.flatMap(({ concepts }) => concepts));
  return {
    concept,
    ids: [...new Set(given.map((id) => rowIds.get(id) ?? id))],
    sources: own.map(({ source }) => source),
    otherConcepts: tables.flatMap(({ concepts }) => concepts).filter((one) => !siblings.has(one)),
  } satisfies Target;
}

/** An argument of a goal: a quoted atom, or anything else up to the next comma or bracket. */
const ARGUMENT = /[(,]\s*('(?:[^'\\]|\\.|'')*'|[^\s,()']+)(?=\s*[,)])/g;

/** A case from a decision is kept under its id and a digest, if another case had that id already. */
const MARK = / \([0-9a-f]{8}\)'$/;
const ANY_MARK = ' (00000000)';

export const listArguments = (text: string): string[] =>
  Array.from(text.matchAll(ARGUMENT), ([, argument]) => argument!);

/** Recognises some things among the arguments of Prolog texts, without parsing them. */
export class IdFinder {
  private readonly byArgument = new Map<string, string>();
  private readonly wholeCases: ReadonlySet<string>;

  /** With `asNumbers`, the id 17 is also the number 17, as it may be in plain Prolog. */
  constructor(ids: readonly string[], { asNumbers = false } = {}) {
    this.wholeCases = new Set(ids);
    for (const id of ids) {
      this.byArgument.set(writeAtom(id), id).set(writeAtom(id + ANY_MARK), id);
      if (asNumbers && /^-?\d+$/.test(id)) this.byArgument.set(id, id);
    }
  }

  findAll(text: string): string[] {
    const found = listArguments(text).flatMap((argument) => this.identify(argument) ?? []);
    return text.endsWith(')') && this.wholeCases.has(text) ? [text, ...found] : found;
  }

  isNamedBy(text: string): boolean {
    return text.includes('(') && this.findAll(text).length > 0;
  }

  /** Whether a fact is about one of the things, which it is if that is its first argument. */
  isSubjectOf(fact: string): boolean {
    return this.identify(listArguments(fact)[0] ?? '') !== undefined;
  }

  private identify(argument: string): string | undefined {
    return (
      this.byArgument.get(argument) ?? this.byArgument.get(argument.replace(MARK, `${ANY_MARK}'`))
    );
  }
}
