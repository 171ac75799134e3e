/** How the helpers, reference data and columns under some rules differ, in words. */
import { readClause } from '@/server/logic/syntax/read';
import { writeClause, writePredicate } from '@/server/logic/syntax/write';
import { renameClause } from '@/server/logic/terms';
import { sayFormula } from '@/server/model/formulas/say-formula';
import { describeColumn } from '@/server/model/rule-sets/columns';
import { pairFoundations, type Pair } from '@/server/model/rule-sets/compare';
import type { FixedPredicate, Foundation } from '@/server/model/rule-sets/rule-set';
import type { ColumnSchema, Schema } from '@/server/model/schema/schema';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence, type RuleSentence } from '@/server/model/wording/sentence';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';

/** Of one helper's clauses, a diff shows this many that are added, removed and kept. */
const CLAUSES_SHOWN = 50;

type Status = 'kept' | 'added' | 'removed';

export interface HelperDiff {
  /** A predicate as in `modest/1`, or the header of a column. */
  readonly name: string;
  readonly status: Status | 'changed';
  /** The ids of the sources that its clauses come from, on either side. */
  readonly sources: number[];
  readonly clauses: { readonly status: Status; readonly rule: RuleSentence }[];
  /** How many clauses of each status there are beyond those in `clauses`. */
  readonly omitted: Record<Status, number>;
  /** What its clauses do not show. */
  readonly notes: string[];
}

const listClauses = (one?: FixedPredicate) => one?.fixed.flatMap(({ clauses }) => clauses) ?? [];

/** Two clauses that differ only in the names of their variables are the same. */
function identifyClauses(one?: FixedPredicate): Map<string, string> {
  const identify = (text: string) => writeClause(renameClause(readClause(text)));
  // Reference data can be long, and a ground fact is already written in only one way.
  const isPlain = (text: string) => !one?.hasRules || !/[A-Z_]/.test(text);
  return new Map(listClauses(one).map((text) => [isPlain(text) ? text : identify(text), text]));
}

function listNotes({ before, after }: Pair<FixedPredicate>, changesClauses: boolean): string[] {
  const notes = after?.isCarriedOver
    ? ['No source defines it any more, so it stays as it was released.']
    : [];
  if (!before || !after || before.fingerprint === after.fingerprint) return notes;
  const differences = [
    before.status === 'built-in' &&
      'It was the built-in of this name, and is now defined by a source.',
    after.status === 'built-in' &&
      'It was defined by a source, and is now the built-in of this name.',
    before.takesLiveFacts && !after.takesLiveFacts && 'It no longer takes live data.',
    !before.takesLiveFacts &&
      after.takesLiveFacts &&
      'It now takes live data, which can change without review.',
    before.isTabled !== after.isTabled &&
      `It is ${after.isTabled ? 'now' : 'no longer'} declared with :- table.`,
  ].filter((note) => note !== false);
  const isReordered = differences.length === 0 && !changesClauses;
  return [
    ...notes,
    ...(isReordered ? ['The order or number of its rules has changed.'] : differences),
  ];
}

function diffPredicate(phrasebook: Phrasebook, pair: Pair<FixedPredicate>): HelperDiff[] {
  const { before, after } = pair;
  const [was, now] = [identifyClauses(before), identifyClauses(after)];
  const isChanged = before && after && before.fingerprint !== after.fingerprint;
  // Live facts and built-ins are not helpers, so they are shown only when they stop being such.
  if (was.size + now.size === 0 && !isChanged) return [];
  const rows = [
    ...[...was].flatMap(([key, text]) =>
      now.has(key) ? [] : [{ status: 'removed' as const, text }],
    ),
    ...[...now].map(([key, text]) => ({
      status: was.has(key) ? ('kept' as const) : ('added' as const),
      text,
    })),
  ];
  const room = { kept: CLAUSES_SHOWN, added: CLAUSES_SHOWN, removed: CLAUSES_SHOWN };
  const shown = rows.filter(({ status }) => room[status]-- > 0);
  const sources = [before, after].flatMap(
    (one) => one?.fixed.flatMap(({ source }) => source ?? []) ?? [],
  );
  return [
    {
      name: writePredicate((after ?? before)!.predicate),
      status: !before ? 'added' : !after ? 'removed' : isChanged ? 'changed' : 'kept',
      sources: [...new Set(sources)],
      clauses: shown.map(({ status, text }) => ({ status, rule: ruleInWords(phrasebook, text) })),
      omitted: {
        kept: Math.max(0, -room.kept),
        added: Math.max(0, -room.added),
        removed: Math.max(0, -room.removed),
      },
      notes: listNotes(
        pair,
        rows.some(({ status }) => status !== 'kept'),
      ),
    },
  ];
}

const noteChange = (name: string, note: string): HelperDiff => ({
  name,
  status: 'changed',
  sources: [],
  clauses: [],
  omitted: { kept: 0, added: 0, removed: 0 },
  notes: [note],
});

/** A calculated column is shown by its formula, and not by the rule that computes it. */
function diffCalculated(
  { before, after }: Pair<ColumnSchema>,
  schemas: { before: Schema; after: Schema },
  isCarriedOver: boolean,
): HelperDiff {
  const say = ({ formula }: ColumnSchema, schema: Schema) =>
    formula ? `calculated as ${plainSentence(sayFormula(formula, schema))}` : 'an imported column';
  const [was, now] = [before && say(before, schemas.before), after && say(after, schemas.after)];
  const isChanged = before && after && describeColumn(before) !== describeColumn(after);
  const notes = isChanged ? [`It was ${was}.`, `It is now ${now}.`] : [`It is ${now ?? was}.`];
  return {
    ...noteChange((after ?? before)!.header, ''),
    status: !before ? 'added' : !after ? 'removed' : isChanged ? 'changed' : 'kept',
    notes: isCarriedOver
      ? [...notes, 'The column has left its table, so it stays as it was released.']
      : notes,
  };
}

export function diffFoundations(
  phrasebook: Phrasebook,
  was: Foundation,
  now: Foundation,
  definitions: ReadonlySet<string>,
): HelperDiff[] {
  const { predicates, columns, concepts } = pairFoundations(was, now, definitions);
  const isRevision = was.calls.length > 0;
  const calculated = columns.filter(({ before, after }) =>
    [before, after].every((one) => !one || one.formula),
  );
  const isCalculated = ({ before, after }: Pair<FixedPredicate>) =>
    calculated.some(({ key }) => (after ?? before)!.predicate === `${key}/2`);
  return [
    ...predicates.flatMap((pair) => (isCalculated(pair) ? [] : diffPredicate(phrasebook, pair))),
    ...columns.flatMap(({ key, before, after }) => {
      if (before?.formula ?? after?.formula) {
        const isCarriedOver = predicates.some(
          (pair) => pair.after?.predicate === `${key}/2` && pair.after.isCarriedOver,
        );
        return [
          diffCalculated(
            { before, after },
            { before: was.schema, after: now.schema },
            isCarriedOver,
          ),
        ];
      }
      const isUsedOnBothSides = predicates.some(
        (pair) => pair.before?.predicate === `${key}/2` && pair.after,
      );
      const [from, to] = [before, after].map((one) => (one ? describeColumn(one) : 'plain facts'));
      const { header } = (after ?? before)!;
      return isUsedOnBothSides && from !== to
        ? [noteChange(header, `This column was read as ${from}, and is now read as ${to}.`)]
        : [];
    }),
    ...concepts.flatMap(({ key, before, after }) =>
      isRevision && after !== undefined && before !== after
        ? [noteChange(writePredicate(key), `Its rules were changed by release ${after}.`)]
        : [],
    ),
  ];
}
