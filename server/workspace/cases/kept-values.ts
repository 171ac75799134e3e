/**
 * The value columns of a concept, kept between requests together with all that has been read, sorted
 * and searched in them. Each case that a decision sends to the team makes a new knowledge, but seldom
 * changes the values of any other case, so the columns outlive such a change where they can.
 */
import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import { atom, getArguments, splitPredicate } from '@/server/logic/term';
import type { Schema } from '@/server/model/schema/schema';
import { list, type View } from '@/server/workspace/core/view';
import type { Concept } from '@/server/workspace/data/concepts/concepts';
import { loadSourceKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import {
  addQueuedFacts,
  keyBySubjects,
  parseQueuedFacts,
  type QueuedFacts,
  queuedFacts,
} from '@/server/workspace/data/knowledge/queued-facts';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import type { CaseIndex } from './case-index';
import { buildValueColumns, CASES_SAMPLED, type ValueColumns } from './value-columns';

interface KeptValues {
  /** What the columns were made from, apart from the facts of queued cases. */
  readonly basis: readonly unknown[];
  readonly values: ValueColumns;
  /** The columns of the newest knowledge, from which the cases that came later are read. */
  latest: ValueColumns;
  /** How things stood at the last request. */
  seen: { readonly knowledge: Knowledge; readonly position: number; readonly cases: number };
}

const kept = new WeakMap<CaseIndex, KeptValues>();

export async function loadValueColumns(
  view: View,
  concept: Concept,
  index: CaseIndex,
): Promise<ValueColumns> {
  const [sources, phrasebook] = await Promise.all([
    loadSourceKnowledge(view),
    loadPhrasebook(view),
  ]);
  const knowledge = await addQueuedFacts(view, sources);
  const cases = index.cases.length;
  const sampled = Math.min(cases, CASES_SAMPLED);
  const basis = [sources, phrasebook.schema, phrasebook.template(concept.id).text, sampled];
  const seen = { knowledge, position: view.position, cases };
  const known = kept.get(index);
  const isAlike = known?.basis.every((part, at) => part === basis[at]);
  if (known && isAlike && known.seen.knowledge === knowledge) {
    known.seen = seen;
    return known.values;
  }

  const built = await buildValueColumns(view, concept, index, knowledge, phrasebook);
  if (known && isAlike && haveSameColumns(known.latest, built)) {
    const queued = await list(view, queuedFacts, { indexed: true });
    const added = queued.filter(({ position }) => position > known.seen.position);
    const isNewCase = ({ case: text }: QueuedFacts) => {
      const id = instanceId(`${writeName(concept)}(${keyBySubjects(text)}`);
      return (index.findSlot(id) ?? Infinity) >= known.seen.cases;
    };
    const standsApart = (one: QueuedFacts) =>
      isNewCase(one) && !isLinkedToOthers(one, built.schema, known.seen.knowledge);
    if (added.length > 0 && added.every(standsApart)) {
      Object.assign(known, { latest: built, seen });
      return known.values;
    }
  }
  const columns = built.columns.map((column, at) => ({
    ...column,
    read: (slot: number) => (slot < cases ? column : fresh.latest.columns[at]!).read(slot),
  }));
  const fresh: KeptValues = { basis, values: { ...built, columns }, latest: built, seen };
  kept.set(index, fresh);
  return fresh.values;
}

const writeName = ({ id }: Concept) => writeTerm(atom(splitPredicate(id).name));

/** The links between tables of plain Prolog are only inferred, so nothing is concluded from them. */
const haveSameColumns = (one: ValueColumns, other: ValueColumns) =>
  one.schema === other.schema &&
  !one.schema.tables.some(({ inferred }) => inferred) &&
  one.columns.map(({ id }) => id).join('\n') === other.columns.map(({ id }) => id).join('\n');

/** Whether a case links to a row that it did not bring, or an earlier row links to one that it did. */
function isLinkedToOthers(queued: QueuedFacts, schema: Schema, earlier: Knowledge): boolean {
  const links = schema.tables
    .flatMap(({ columns }) => columns)
    .flatMap(({ link, predicate }) => (link === undefined ? [] : [predicate]));
  const { facts } = parseQueuedFacts(queued);
  const rows = facts.flatMap((fact) => getArguments(fact).slice(0, 1));
  const brought = new Set(rows.map((row) => writeTerm(row)));
  const linksOut = facts.some(
    (fact) => links.includes(fact.name) && !brought.has(writeTerm(getArguments(fact).at(-1)!)),
  );
  const isKnownTo = (link: string, column: 0 | 1) => {
    const linking = earlier.relation(`${link}/2`)?.index(column);
    return rows.some((row) => (linking?.rowsOf(earlier.constants.find(row)).length ?? 0) > 0);
  };
  return linksOut || links.some((link) => isKnownTo(link, 0) || isKnownTo(link, 1));
}
