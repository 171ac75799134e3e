/** Works out what an erasure does to the bulk content that stays, and what has to remain in it. */
import {
  createContent,
  decodeContent,
  type DestroyedContent,
  sha256,
} from '@/server/workspace/core/content';
import type { ContentErased } from '@/server/workspace/core/erasure-events';
import type { DataOf, RecordedEvent } from '@/server/workspace/core/event';
import { eraseRows } from '@/server/workspace/core/row-block';
import type { View } from '@/server/workspace/core/view';
import { KEPT_FACTS } from '@/server/workspace/data/knowledge/queued-facts';
import { ReleaseMade } from '@/server/workspace/data/rule-base/events';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { describeDataset } from '@/server/workspace/data/tables/describe-dataset';
import { ImportRequested } from '@/server/workspace/data/tables/events';
import { importedTables } from '@/server/workspace/data/tables/imports';
import { FileDecided } from '@/server/workspace/decisions/outcomes/events';
import { LearningFinished } from '@/server/workspace/inquiries/learning/events';
import { rewriteFoundation, rewriteKeptFacts, rewriteResult } from './rewrite';
import type { ErasedSource } from './rows';
import type { Sweep, TraceFinder, Traces } from './sweep';

export interface ContentChanges extends Omit<DataOf<typeof ContentErased>, 'parts'> {
  readonly destroyed: DestroyedContent[];
  /** The events whose content is rewritten. */
  readonly rewrittenFor: RecordedEvent[];
  /** The releases that lose rows of their reference data. */
  readonly changedReleases: RecordedEvent[];
  /** The events whose content will still hold an erased value, or facts about an erased case. */
  readonly holders: RecordedEvent[];
}

export async function planContents(
  view: View,
  { kept, deleted }: Sweep,
  sources: readonly ErasedSource[],
  { traces, finder }: { traces: Traces; finder: TraceFinder },
): Promise<ContentChanges> {
  const changes: ContentChanges = {
    ...{ rows: [], rewritten: [], rewrittenFor: [], changedReleases: [], holders: [] },
    destroyed: deleted.map((hash) => ({ hash, bytes: null })),
  };
  function rewrite(content: string, text: string) {
    const { bytes } = createContent(text);
    changes.destroyed.push({ hash: content, bytes });
    changes.rewritten.push({ content, hash: sha256(bytes) });
  }

  for (const { stored, lines, wholeRevisions } of sources) {
    for (const [content, erased] of lines) {
      changes.destroyed.push({
        hash: content,
        bytes: eraseRows(await view.content(content), erased),
      });
      changes.rows.push({ content, lines: [...erased].sort((one, other) => one - other) });
    }
    const choices = (await view.get(importedTables, stored.id))?.choices.tables;
    for (const [content, dataset] of wholeRevisions)
      rewrite(content, JSON.stringify({ ...dataset, schema: describeDataset(dataset, choices) }));
  }

  for (const [hash, events] of kept) {
    const others = events.filter((event) => !isSearchedElsewhere(event));
    const [event] = others;
    if (!event) continue;
    const stored = decodeContent(await view.content(hash));
    let text = stored;
    if (ReleaseMade.is(event)) {
      const rewritten = rewriteFoundation(stored, sources, finder.rows);
      if (rewritten.losesRows) changes.changedReleases.push(...others);
      text = rewritten.text;
    } else if (LearningFinished.is(event) && event.data.result === hash) {
      text = rewriteResult(stored, finder.values);
    } else if (SourceSaved.is(event) && event.data.name === KEPT_FACTS) {
      text = rewriteKeptFacts(stored, traces.decisions, finder.rows);
    }
    if (text !== stored) {
      rewrite(hash, text);
      changes.rewrittenFor.push(...others);
    }
    const isProlog = SourceSaved.is(event) || ImportRequested.is(event);
    const holds = (line: string) =>
      finder.values.isIn(line) || (isProlog && finder.cases.isNamedBy(line));
    if (text.split('\n').some(holds)) changes.holders.push(...others);
  }
  return changes;
}

/** Tables are searched row by row, uploaded tables cell by cell, and decided files by their decisions. */
function isSearchedElsewhere(event: RecordedEvent): boolean {
  if (SourceSaved.is(event)) return event.data.format === 'table';
  return FileDecided.is(event) || (ImportRequested.is(event) && event.data.kind === 'table');
}
