/**
 * Earlier versions kept the facts of challenged decisions in a Prolog source. Nothing is added to it any
 * more, since `queued-facts.ts` keeps them where they can be erased, but a workspace may still have it.
 */
import { readProgram } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import type { Callable } from '@/server/logic/term';
import { createContent, decodeContent } from '@/server/workspace/core/content';
import type { View } from '@/server/workspace/core/view';
import type { PreparedSource } from './commands';
import { listStoredSources } from '../sources/sources';
import { KEPT_FACTS } from './queued-facts';

/** Takes out the facts that a table now states better. Lines that someone has edited are left alone. */
export async function givingWay(
  view: View,
  isReplaced: (fact: Callable) => boolean,
): Promise<{ source: PreparedSource; replaced: Callable[] } | undefined> {
  const kept = (await listStoredSources(view)).find(({ name }) => name === KEPT_FACTS);
  if (kept?.format !== 'prolog') return undefined;
  const text = decodeContent(await view.content(kept.content));
  const clauses = readProgram(text).clauses.filter(
    ({ head, body }) => body.length === 0 && isReplaced(head),
  );
  const written = new Set(clauses.map((clause) => writeClause(clause)));
  const lines = text.split('\n');
  const left = lines.filter((line) => !written.has(line));
  if (left.length === lines.length) return undefined;
  const content = createContent(left.join('\n'));
  const { id, name, format, purpose, rules, templates, operators } = kept;
  const facts = kept.facts - (lines.length - left.length);
  const data = {
    source: id,
    name,
    format,
    purpose,
    content: content.hash,
    bytes: content.bytes.length,
    facts,
    rules,
    templates,
    operators,
  };
  return {
    source: { data, content, basedOn: kept.revision },
    replaced: clauses.map(({ head }) => head),
  };
}
