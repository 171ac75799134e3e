/** Works out all that an erasure destroys, ends and leaves. It changes nothing. */
import { PrecedentError } from '@/server/errors';
import type { Catalogue } from '@/server/workspace/core/catalogue';
import { type Content, createContent, decodeContent } from '@/server/workspace/core/content';
import type { FilledPart } from '@/server/workspace/core/erasable';
import type { ErasureFinding } from '@/server/workspace/core/erasure-events';
import { conceptNamedBy, type RecordedEvent } from '@/server/workspace/core/event';
import { list, type View } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { listStoredSources, type SourceData } from '@/server/workspace/data/sources/sources';
import { countFacts, readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { describeDataset } from '@/server/workspace/data/tables/describe-dataset';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { importedTables } from '@/server/workspace/data/tables/imports';
import { FileDecided } from '@/server/workspace/decisions/outcomes/events';
import { TestCaseSaved } from '@/server/workspace/decisions/test-cases/test-cases';
import { SolutionAnalysed } from '@/server/workspace/inquiries/induction/events';
import { listOpenInquiries } from '@/server/workspace/inquiries/inquiry/inquiries';
import { learningRuns, PENDING } from '@/server/workspace/inquiries/learning/runs';
import { InstancesAdded } from '@/server/workspace/labelling/labels/events';
import { type Scope, scopeKey } from '@/server/workspace/labelling/labels/instance';
import { instances } from '@/server/workspace/labelling/labels/instances';
import { planContents } from './contents';
import { type Destruction, listLostParts } from './destruction';
import { FileSearch } from './files';
import { findTellingPhrases, listCellTexts } from './mentions';
import { listErased, listRemaining } from './report';
import { type ErasedSource, findErasedRows } from './rows';
import { findDecisions, type Loss, sweepLog, TraceFinder, type Traces } from './sweep';
import { loadTarget, type Target } from './target';

export interface ErasurePlan extends Destruction {
  readonly traces: Traces;
  /** The new revision of each table that loses rows. */
  readonly revisions: readonly { readonly data: SourceData; readonly schema: Content }[];
  /** The cases, and the questions of inquiries, that are removed. */
  readonly removed: readonly (Scope & { readonly instances: readonly string[] })[];
  readonly tests: readonly { readonly concept: string; readonly test: number }[];
  /** The inquiries that cannot go on without what is erased. */
  readonly inquiries: readonly number[];
  readonly erased: readonly ErasureFinding[];
  readonly remaining: readonly ErasureFinding[];
}

const CASES_AT_ONCE = 20_000;
const MOST_UNKNOWN_NAMED = 5;

/** The cases of every concept that is about the same things, and the ids that they account for. */
async function findCases(view: View, { otherConcepts }: Target, { cases }: TraceFinder) {
  const removed: (Scope & { instances: string[] })[] = [];
  const ids = new Set<string>();
  for (const { id: concept } of await list(view, concepts)) {
    if (otherConcepts.includes(concept)) continue;
    const scope = { concept, inquiry: null, instances: [] as string[] };
    for (let after: string | undefined, isMore = true; isMore;) {
      const entries = await view.entries(instances, {
        prefix: scopeKey(scope),
        after,
        limit: CASES_AT_ONCE,
      });
      [after, isMore] = [entries.at(-1)?.cursor, entries.length === CASES_AT_ONCE];
      for (const { state } of entries) {
        const named = cases.findAll(state.text);
        for (const id of named) ids.add(id);
        if (named.length > 0 && !state.removed) scope.instances.push(state.id);
      }
    }
    if (scope.instances.length > 0) removed.push(scope);
  }
  return { removed, ids };
}

function refuseUnknown({ ids }: Target, known: ReadonlySet<string>): void {
  const unknown = ids.filter((id) => !known.has(id));
  if (unknown.length === 0) return;
  const named = unknown.slice(0, MOST_UNKNOWN_NAMED).map((id) => `“${id}”`);
  const more =
    unknown.length > named.length ? ` or ${unknown.length - named.length} more of these ids` : '';
  throw new PrecedentError(
    'not-found',
    `No case, row or decision has the id ${named.join(', ')}${more}. Nothing was erased.`,
  );
}

/** Ids, headers and classes stay whatever is erased, so they give nothing away. */
async function findPhrases(
  view: View,
  target: Target,
  sources: readonly ErasedSource[],
  decided: Iterable<string>,
) {
  // Without a table there are no other rows, by which a rare value could be told from a common one.
  if (sources.length === 0) return [];
  const remaining = sources.flatMap((source) => source.remaining.tables);
  const names = [
    ...target.ids,
    ...remaining.flatMap(({ name, noun, columns }) => [
      name,
      noun,
      ...columns.map((one) => one.name),
    ]),
    ...(await list(view, concepts)).flatMap(({ classes }) => classes ?? []),
  ];
  function* listKept() {
    yield* names;
    yield* listCellTexts(remaining);
  }
  return findTellingPhrases(
    [...listCellTexts(sources.flatMap(({ erased }) => erased)), ...decided],
    listKept(),
  );
}

async function findStrayTables(
  view: View,
  target: Target,
  sources: readonly ErasedSource[],
  { values }: TraceFinder,
) {
  const ids = new Set(target.ids.filter((id) => /\D/.test(id)));
  const names: string[] = [];
  for (const stored of (await listStoredSources(view)).filter(({ format }) => format === 'table')) {
    const own = sources.find((source) => source.stored.id === stored.id);
    const { tables } = own?.remaining ?? (await readStoredDataset(view, stored.content));
    const hasId = tables[0]!.key !== null && tables[0]!.ids.some((id) => ids.has(id));
    if (hasId || [...listCellTexts(tables)].some((text) => values.isIn(text)))
      names.push(stored.name);
  }
  return names;
}

async function reviseSource(view: View, { stored, remaining }: ErasedSource) {
  const choices = remaining.choices ?? (await view.get(importedTables, stored.id))?.choices.tables;
  const schema = createContent(JSON.stringify(describeDataset(remaining, choices)));
  const facts = countFacts(remaining);
  return {
    data: { ...stored, source: stored.id, rows: undefined, schema: schema.hash, facts },
    schema,
  };
}

/** An inquiry's questions and the solution that it started from are made of the values of cases. */
async function findInquiries(view: View, losses: readonly Loss[]) {
  const removed = losses.flatMap(({ event, parts }) => {
    if (!InstancesAdded.is(event)) return [];
    const { concept, inquiry, instances: added } = event.data;
    const lost = parts.filter(({ values }) => 'text' in values);
    const ids = lost.map(({ key }) => added[Number(key.split('.').at(-1))]!.id);
    return inquiry === null || ids.length === 0 ? [] : [{ concept, inquiry, instances: ids }];
  });
  const touched = new Set([
    ...removed.map(({ inquiry }) => inquiry),
    ...losses.flatMap(({ event }) => (SolutionAnalysed.is(event) ? event.data.inquiry : [])),
  ]);
  const inquiries = (await listOpenInquiries(view))
    .map(({ id }) => id)
    .filter((id) => touched.has(id));
  return { removed, inquiries };
}

export async function planErasure(
  view: View,
  catalogue: Catalogue,
  { concept, ids }: { concept: string; ids: readonly string[] },
): Promise<ErasurePlan> {
  const target = await loadTarget(view, concept, ids);
  const sources = await findErasedRows(view, target);
  const decided = await findDecisions(view, target);
  const rowIds = sources.flatMap(({ erased }) => erased.flatMap((table) => table.ids));
  const traces: Traces = {
    ...target,
    linkedIds: [...new Set(rowIds)],
    phrases: await findPhrases(view, target, sources, decided.texts),
    decisions: decided.positions,
  };
  const finder = new TraceFinder(traces);
  const cases = await findCases(view, target, finder);

  const files = await FileSearch.open(view, target, sources, finder.values);
  const revisions = new Set(sources.flatMap((source) => source.revisions));
  const isInContent = async (event: RecordedEvent, hashes: readonly string[]) => {
    const texts = await Promise.all(
      hashes.map(async (hash) => decodeContent(await view.content(hash))),
    );
    return texts.some((text) => finder.isMentionedIn(text, event));
  };
  const known = new Set([...cases.ids, ...decided.ids, ...rowIds]);
  function isErased(event: RecordedEvent, part: FilledPart, contents: readonly string[]) {
    if (SourceSaved.is(event)) return revisions.has(event.position);
    if (FileDecided.is(event)) {
      const { first, rows } = event.data;
      return decided.positions.some((position) => position >= first && position < first + rows);
    }
    if (ImportRequested.is(event)) {
      const file = event.data.choices.files[Number(part.key.split('.').at(-1))]!;
      return event.data.kind === 'table' && files.holdsCase(event, file);
    }
    if (finder.concerns(event, part)) {
      for (const id of finder.cases.findAll(part.case ?? '')) known.add(id);
      return true;
    }
    return contents.length > 0 && part.case === undefined && isInContent(event, contents);
  }
  const sweep = await sweepLog(view, catalogue, finder.values, isErased);
  refuseUnknown(target, known);

  const contents = await planContents(view, sweep, sources, { traces, finder });
  const { removed, inquiries } = await findInquiries(view, sweep.losses);
  const pending = await view.count(learningRuns, { indexed: true, prefix: PENDING });
  const findings = {
    ...{ sources, sweep, contents },
    strayFiles: files.strays,
    strayTables: await findStrayTables(view, target, sources, finder),
    endedInquiries: inquiries.length + pending,
  };
  const changed = sources.filter(({ stored, changesLatest }) => changesLatest && !stored.removed);
  return {
    position: view.position,
    parts: listLostParts(sweep.losses),
    rows: contents.rows,
    rewritten: contents.rewritten,
    destroyed: contents.destroyed,
    traces,
    revisions: await Promise.all(changed.map((source) => reviseSource(view, source))),
    removed: [...cases.removed, ...removed],
    tests: sweep.losses.flatMap(({ event }) =>
      TestCaseSaved.is(event) ? { concept: conceptNamedBy(event)!, test: event.position } : [],
    ),
    inquiries,
    erased: listErased(findings),
    remaining: listRemaining(findings),
  };
}
