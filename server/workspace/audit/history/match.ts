/** Which events a search of History finds. */
import { foldText, splitSearchTerms } from '@/server/workspace/cases/search';
import type { RecordedEvent } from '@/server/workspace/core/event';
import { LearnerConsulted } from '@/server/workspace/inquiries/guidance/events';
import { QueueRanked } from '@/server/workspace/labelling/labels/events';
import type { Instance } from '@/server/workspace/labelling/labels/instance';
import type { NarratedEvent } from './narrate';

/** The fields in which events hold what a member wrote. A sentence quotes only some of them. */
const WRITTEN = ['note', 'description', 'reason', 'guidelines'];

/** As in the case table, every word must occur, and words in double quotes must stand together. */
export function prepareTextSearch(typed: string, names: ReadonlyMap<string, string>) {
  const terms = splitSearchTerms(typed);
  return ({ actor, text, concealed }: NarratedEvent, { data }: RecordedEvent): boolean => {
    const fields = concealed ? [] : WRITTEN.map((name) => (data as Record<string, unknown>)[name]);
    const name = actor === null ? 'Precedent' : (names.get(actor) ?? '');
    const written = fields.filter((field) => typeof field === 'string');
    const all = foldText([`${name} ${text}`, ...written].join('\n'));
    return terms.every((term) => all.includes(term));
  };
}

/** Choosing what to ask next names many cases, and does nothing to any of them. */
const ABOUT_NO_CASE = [QueueRanked.type, LearnerConsulted.type];

/** Events name a case by its id or by its text, at any depth of their data. */
export function isAboutCase({ type, data }: RecordedEvent, { id, text }: Instance): boolean {
  const names = (value: unknown): boolean =>
    typeof value === 'object' && value !== null
      ? Object.values(value).some(names)
      : value === id || value === text;
  return !ABOUT_NO_CASE.includes(type) && names(data);
}
