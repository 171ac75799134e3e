import { PrecedentError } from '@/server/errors';
import { prologProgram } from '@/server/formats/prolog-program';
import { sqlScript } from '@/server/formats/sql/script';
import { plainRule } from '@/server/model/wording/sentence';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { knowledgeOf } from '@/server/workspace/data/knowledge/load';
import { phrasebookOf } from '@/server/workspace/data/knowledge/phrasebook';
import { describeRuleBase } from '../releases/browse';
import { releaseOf } from '@/server/workspace/data/rule-base/releases';
import { settingsOf } from '@/server/workspace/team/settings/settings';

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

/** The release's rules, with the basic rules and facts of the view. */
export const exportRelease = defineTask({
  name: 'export-release',
  async run(view, { release: number, format, withFacts }: Request): Promise<string> {
    const [release, { name }, base] = await Promise.all([
      releaseOf(view, number),
      settingsOf(view),
      describeRuleBase(view, number),
    ]);
    if (format === 'json') return asJson(view, name, release, base);
    if (base.concepts.length === 0)
      throw new PrecedentError('conflict', `Release ${number} has no rules.`);
    const [knowledge, phrasebook] = await Promise.all([
      knowledgeOf(view, number),
      phrasebookOf(view),
    ]);
    const heading = `${name}, release ${number} of ${release.time}, with the knowledge as of event ${view.position}.\nThe release is event ${release.position}, whose hash is ${release.hash}.`;
    const request = {
      knowledge,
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
  { release, time, position, hash }: Awaited<ReturnType<typeof releaseOf>>,
  base: Awaited<ReturnType<typeof describeRuleBase>>,
): string {
  const concepts = base.concepts.map(({ concept, kind, ordered, rules, helpers }) => ({
    concept,
    kind,
    ordered,
    rules: rules.map(({ id, rule }) => ({ id, clause: rule.clause, sentence: plainRule(rule) })),
    helpers: helpers.map(({ clause }) => clause),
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
