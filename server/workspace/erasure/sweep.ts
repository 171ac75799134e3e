/** Goes through a whole log, to find the parts of events that an erasure destroys. */
import { readProgram } from '@/server/logic/syntax/read';
import { getArguments } from '@/server/logic/term';
import type { Catalogue } from '@/server/workspace/core/catalogue';
import { type FilledPart, listFilledParts, writeFields } from '@/server/workspace/core/erasable';
import { conceptNamedBy, type RecordedEvent } from '@/server/workspace/core/event';
import type { View } from '@/server/workspace/core/view';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { isTelling, PhraseFinder, someText, toPhrase } from './mentions';
import { IdFinder, type Target } from './target';

const EVENTS_AT_ONCE = 2000;

/** Yields the events after one position and up to another. */
export async function* readEvents(view: View, after = 0, upTo = view.position) {
  for (let first = after + 1; first <= upTo; first += EVENTS_AT_ONCE) {
    const length = Math.min(EVENTS_AT_ONCE, upTo - first + 1);
    yield await view.events(Array.from({ length }, (_, at) => first + at));
  }
}

/** All that tells an erased case in the log. It is plain data, so that a plan can carry it to the lock. */
export interface Traces extends Target {
  /** What facts call the erased rows of linked tables. */
  readonly linkedIds: readonly string[];
  readonly phrases: readonly string[];
  /** The positions of the decisions on the cases. */
  readonly decisions: readonly number[];
}

export class TraceFinder {
  readonly cases: IdFinder;
  readonly rows: IdFinder;
  readonly values: PhraseFinder;
  private readonly idsInWords: PhraseFinder;
  private readonly decisions: ReadonlySet<number>;

  constructor(private readonly traces: Traces) {
    const { ids, linkedIds, sources } = traces;
    this.cases = new IdFinder(ids, { asNumbers: sources.length === 0 });
    this.rows = new IdFinder([...ids, ...linkedIds]);
    this.values = new PhraseFinder(traces.phrases);
    const isReference = (phrase: string) => /\p{L}/u.test(phrase) && /\p{N}/u.test(phrase);
    this.idsInWords = new PhraseFinder(
      ids.map(toPhrase).filter((phrase) => isTelling(phrase) || isReference(phrase)),
    );
    this.decisions = new Set(traces.decisions);
  }

  isOfOtherTable(event: RecordedEvent): boolean {
    return this.traces.otherConcepts.includes(conceptNamedBy(event) ?? '');
  }

  /** Whether a text names an erased case or row, or holds a value that only they had. */
  isMentionedIn(text: string, event: RecordedEvent): boolean {
    if (this.values.isIn(text)) return true;
    return !this.isOfOtherTable(event) && (this.rows.isNamedBy(text) || this.idsInWords.isIn(text));
  }

  /** Whether a part is to be erased, as far as the event itself tells. */
  concerns(event: RecordedEvent, part: FilledPart): boolean {
    if (this.decisions.has(part.decision ?? event.position)) return true;
    if (part.case !== undefined)
      return !this.isOfOtherTable(event) && this.cases.isNamedBy(part.case);
    return (
      part.decision === undefined &&
      someText(part.values, (text) => this.isMentionedIn(text, event))
    );
  }
}

/** A case may be known from decisions alone, so their values have to be read before anything is looked for. */
export async function findDecisions(view: View, target: Target) {
  const finder = new TraceFinder({ ...target, linkedIds: [], phrases: [], decisions: [] });
  const found = { positions: [] as number[], ids: new Set<string>(), texts: new Set<string>() };
  for (let before = view.position + 1; ;) {
    const events = await view.latest(DecisionMade, { before, limit: EVENTS_AT_ONCE });
    if (events.length === 0) return found;
    before = events.at(-1)!.position;
    for (const event of events.filter((one) => !finder.isOfOtherTable(one))) {
      const { case: text, queued, facts } = event.data;
      const ids = [text, queued?.case ?? ''].flatMap((one) => finder.cases.findAll(one));
      if (ids.length === 0) continue;
      found.positions.push(event.position);
      for (const id of ids) found.ids.add(id);
      for (const value of readProgram(facts).clauses.flatMap(({ head }) =>
        getArguments(head).slice(1),
      ))
        if (value.kind === 'atom') found.texts.add(value.name);
    }
  }
}

/** Returns an event's data as it reads once some of its parts are erased. */
export function blankParts({ data }: RecordedEvent, parts: readonly FilledPart[]): unknown {
  if (parts.length === 0) return data;
  const blanked = structuredClone(data);
  for (const { key, blanks } of parts) writeFields(blanked, key, blanks);
  return blanked;
}

/** An event, and the parts that it loses. */
export interface Loss {
  readonly event: RecordedEvent;
  readonly parts: readonly FilledPart[];
}

export interface Sweep {
  readonly losses: Loss[];
  /** The events that will still hold an erased value. */
  readonly holders: RecordedEvent[];
  /** The content that is still named afterwards, with the events that name it. */
  readonly kept: Map<string, RecordedEvent[]>;
  /** The content that no event names any more. */
  readonly deleted: string[];
}

/** `isErased` decides on a part, and is given the hashes of the content that only this part names. */
export async function sweepLog(
  view: View,
  catalogue: Catalogue,
  values: PhraseFinder,
  isErased: (
    event: RecordedEvent,
    part: FilledPart,
    contents: string[],
  ) => boolean | Promise<boolean>,
): Promise<Sweep> {
  const [losses, holders]: [Loss[], RecordedEvent[]] = [[], []];
  const kept = new Map<string, RecordedEvent[]>();
  const named = new Set<string>();
  for await (const events of readEvents(view)) {
    for (const event of events) {
      const type = catalogue.typeOf(event);
      const contents = type.contents?.(event.data) ?? [];
      const parts: FilledPart[] = [];
      for (const part of listFilledParts(type, event.data)) {
        const own = contents.filter((hash) => someText(part.values, (text) => text === hash));
        const verdict = isErased(event, part, own);
        if (typeof verdict === 'boolean' ? verdict : await verdict) parts.push(part);
      }
      if (parts.length > 0) losses.push({ event, parts });
      const data = blankParts(event, parts);
      if (someText(data, (text) => values.isIn(text))) holders.push(event);
      for (const hash of contents) named.add(hash);
      for (const hash of type.contents?.(data) ?? []) {
        if (!kept.get(hash)?.push(event)) kept.set(hash, [event]);
      }
    }
  }
  return { losses, holders, kept, deleted: [...named].filter((hash) => !kept.has(hash)) };
}
