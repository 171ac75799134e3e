import { PrecedentError } from '@/server/errors';
import { prologProgram } from '@/server/formats/prolog-program';
import { sqlScript } from '@/server/formats/sql/script';
import { plainRule } from '@/server/model/wording/sentence';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { linkForExport } from '@/server/model/rule-sets/rule-base';
import type { ReleasedRuleSet } from '@/server/model/rule-sets/rule-set';
import { loadBasicKnowledge } from '@/server/workspace/data/knowledge/load';
import { loadRuleSets } from '@/server/workspace/data/knowledge/load-rule-sets';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { describeRuleBase } from '../releases/browse';
import { loadRelease } from '@/server/workspace/data/rule-base/releases';
import { loadSettings } from '@/server/workspace/team/settings/settings';

export const EXPORT_FORMATS = {
  prolog: { ending: 'pl', type: 'text/x-prolog' },
  json: { ending: 'json', type: 'application/json' },
  sql: { ending: 'sql', type: 'application/sql' },
} as const;

interface Request {
  readonly release: number;
  readonly format: keyof typeof EXPORT_FORMATS;
  readonly withFacts: boolean;
}

/** What the release fixed, worded as on its day. Only live facts come from the view. */
export const exportRelease = defineTask({
  name: 'export-release',
  async run(view, { release: number, format, withFacts }: Request): Promise<string> {
    const release = await loadRelease(view, number);
    const then = view.at(release.position);
    const [{ name }, base, ruleSets] = await Promise.all([
      loadSettings(then),
      describeRuleBase(then, number),
      loadRuleSets(view, number),
    ]);
    if (format === 'json') return asJson(view, name, release, base, ruleSets);
    if (base.concepts.length === 0)
      throw new PrecedentError('conflict', `Release ${number} has no rules.`);
    const [basic, phrasebook] = await Promise.all([loadBasicKnowledge(view), loadPhrasebook(then)]);
    const heading = `${name}, release ${number} of ${release.time}.\nThe release is event ${release.position}, whose hash is ${release.hash}.`;
    const request = {
      ...linkForExport(basic, ruleSets),
      phrasebook,
      heading,
      withFacts,
      concepts: base.concepts.map(({ concept }) => concept),
    };
    return format === 'sql' ? sqlScript(request) : prologProgram(request);
  },
});

function asJson(
  { workspace }: View,
  name: string,
  { release, time, position, hash }: Awaited<ReturnType<typeof loadRelease>>,
  base: Awaited<ReturnType<typeof describeRuleBase>>,
  ruleSets: readonly ReleasedRuleSet[],
): string {
  const concepts = base.concepts.map(({ concept, kind, ordered, rules, helpers }) => ({
    concept,
    kind,
    ordered,
    rules: rules.map(({ id, rule }) => ({ id, clause: rule.clause, sentence: plainRule(rule) })),
    helpers: helpers.map(({ clause }) => clause),
    foundation: ruleSets.find((one) => one.concept === concept)?.foundation,
  }));
  const document = {
    format: 'precedent-release',
    version: 1,
    name,
    release,
    time,
    checkpoint: { workspace, position, hash },
    concepts,
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
