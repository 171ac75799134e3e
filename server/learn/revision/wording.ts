/** Says what a revision did, for people who do not read Prolog. */
import type { Clause } from '@/server/logic/term';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import { RULE_FATES, type RuleFate } from './policy';

/** As in "2 kept, 1 changed, 0 dropped and 1 added". */
export function countFates(rules: readonly { readonly fate: RuleFate }[]): string {
  const counts = RULE_FATES.map(
    (one) => `${rules.filter(({ fate }) => fate === one).length} ${one}`,
  );
  return `${counts.slice(0, -1).join(', ')} and ${counts.at(-1)}`;
}

/** One sentence for each difference between a rule and what it was changed to. */
export function describeEdits(phrasebook: Phrasebook, before: Clause, after: Clause): string[] {
  const [was, is] = [phrasebook.rule(before), phrasebook.rule(after)];
  const [old, fresh] = [was.conditions.map(plainSentence), is.conditions.map(plainSentence)];
  const added = fresh.filter((text) => !old.includes(text));
  const [from, to] = [plainSentence(was.conclusion), plainSentence(is.conclusion)];
  const edits = from === to ? [] : [`The conclusion “${from}” becomes “${to}”.`];
  // Two sentences that start alike test the same thing.
  const getStart = (text: string) => text.split(/ (?:is|are|mentions|includes) /)[0];
  for (const text of old.filter((one) => !fresh.includes(one))) {
    const at = added.findIndex((one) => getStart(one) === getStart(text));
    const [successor] = at < 0 ? [] : added.splice(at, 1);
    edits.push(
      successor ? `“${text}” becomes “${successor}”.` : `The condition “${text}” is dropped.`,
    );
  }
  return [...edits, ...added.map((text) => `The condition “${text}” is added.`)];
}
