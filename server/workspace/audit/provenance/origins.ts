/** For each condition of a rule: whether it was learned or written, by whom, and why. */
import { z } from 'zod';
import { describeMethod } from '@/server/learn/registry';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainSentence } from '@/server/model/wording/sentence';
import type { View } from '@/server/workspace/core/view';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { loadInquiry } from '@/server/workspace/inquiries/inquiry/inquiries';
import { ProposalRevised } from '@/server/workspace/review/proposals/events';
import type { RuleVersion } from './ancestry';
import type { RuleMeaning } from './meaning';

export const versionSchema = z.object({
  how: z
    .enum(['learned', 'written', 'basic'])
    .describe('"basic" is a rule of the sources that a learner started from.'),
  by: z.string().nullable().describe('Who wrote it, or who started the inquiry that learned it.'),
  time: z.string(),
  why: z.string().describe('The reason that its author gave. It is empty if they gave none.'),
  rationale: z.string().nullable().describe('What its row of the decision table said of it.'),
  proposal: z.int(),
  revision: z.int(),
  inquiry: z.int().nullable(),
  method: z.string().nullable(),
  rule: z.int().nullable().describe('The number under which it was released, if it was.'),
  isMatched: z
    .boolean()
    .describe('Several rules changed at once, so the version before was told by its likeness.'),
  dropped: z.array(z.string()).describe('The conditions of the version before that it lacks.'),
});

export const originSchema = z.object({
  version: z.int().describe('The place, from 0, of the version that brought it in.'),
  was: z.string().nullable().describe('What it replaced, if it is a change.'),
});
type Origin = z.infer<typeof originSchema>;

const hasKey = ({ conditions }: RuleMeaning, key: string) =>
  conditions.some((one) => one.key === key);

/** The place of the first version since which something has held without a break. */
const findStart = (versions: readonly RuleVersion[], holds: (meaning: RuleMeaning) => boolean) =>
  versions.findLastIndex(({ meaning }) => !holds(meaning)) + 1;

async function describeAuthor(view: View, { how, proposal, event }: RuleVersion) {
  const { origin, title, description } = proposal;
  const place = {
    proposal: proposal.id,
    revision: ProposalRevised.is(event) ? event.data.revision : 1,
    time: event.time,
  };
  if (how !== 'written' && origin.kind === 'induced') {
    const { inquiry, method } = origin.run;
    const by = how === 'learned' ? (await loadInquiry(view, inquiry)).startedBy : null;
    return { ...place, by, why: '', inquiry, method: (await describeMethod(method)).title };
  }
  const why = ProposalRevised.is(event)
    ? event.data.reason
    : [title, description].filter(Boolean).join(': ');
  return { ...place, by: event.actor, why, inquiry: null, method: null };
}

/** `conditions` has one origin for each condition of the last version's sentence. */
export async function describeOrigins(
  view: View,
  phrasebook: Phrasebook,
  versions: readonly RuleVersion[],
) {
  const sentences = versions.map(({ clause }) => ruleInWords(phrasebook, clause));
  /** The conditions that a version took out of the one before it. */
  const listLost = (at: number) =>
    (versions[at - 1]?.meaning.conditions ?? [])
      .map((one, index) => ({
        ...one,
        words: plainSentence(sentences[at - 1]!.conditions[index]!),
      }))
      .filter(({ key }) => !hasKey(versions[at]!.meaning, key));

  const last = versions.at(-1)!.meaning;
  const conditions = last.conditions.map(({ key, subject }): Origin => {
    const version = findStart(versions, (meaning) => hasKey(meaning, key));
    return {
      version,
      was: listLost(version).find((one) => one.subject === subject)?.words ?? null,
    };
  });
  const concluded = findStart(versions, ({ outcome }) => outcome === last.outcome);
  const conclusion: Origin = {
    version: concluded,
    was: concluded > 0 ? plainSentence(sentences[concluded - 1]!.conclusion) : null,
  };
  const described = versions.map(async (version, at) => ({
    ...(await describeAuthor(view, version)),
    how: version.how,
    rule: version.rule,
    isMatched: version.isMatched,
    rationale: version.rationale ?? null,
    sentence: sentences[at]!,
    dropped: listLost(at)
      .filter(({ subject }) => !version.meaning.conditions.some((one) => one.subject === subject))
      .map(({ words }) => words),
  }));
  return { versions: await Promise.all(described), conclusion, conditions };
}
