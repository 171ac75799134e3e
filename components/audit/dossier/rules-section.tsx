import { HelperList } from '@/components/review/releases/helper-diff';
import { inItsPlace } from '@/components/review/releases/otherwise';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { RuleView } from '@/components/ui/sentence';
import { Time } from '@/components/ui/time';
import { Authorship, HowBadge } from '../provenance/origins';
import { type ReleaseDossier, type SectionProps, Subsection } from './parts';

function explainReading({ kind, ordered }: ReleaseDossier['concept']): string {
  if (kind === 'shortcut')
    return 'These are shortcuts. They are tried first, and the basic rules that they were derived from decide every other case.';
  return ordered
    ? 'The rules are tried from the top, and the first whose conditions all hold decides.'
    : 'The answer is yes if all the conditions of any one rule hold, and otherwise no.';
}

function Rule({ entry, ordered }: { entry: ReleaseDossier['rules'][number]; ordered: boolean }) {
  const { nameOf } = useWorkspace();
  const { id, name, rationale, rule, origins, flag, kept } = entry;
  const { versions, conditions } = origins;
  const earlier = versions.slice(0, -1).flatMap((version) => version.rule ?? []);
  const showOrigin = (at: number) => (
    <>
      <HowBadge version={versions[conditions[at]!.version]!} />
      {conditions[at]!.was && (
        <span className="text-xs text-muted">was “{conditions[at]!.was}”</span>
      )}
    </>
  );
  return (
    <li className="grid break-inside-avoid gap-y-2 py-3 sm:grid-cols-[4.5rem_minmax(0,1fr)]">
      <span className="text-muted">Rule {id}</span>
      <div className="space-y-2">
        {name && <p className="font-semibold">{name}</p>}
        <RuleView
          rule={inItsPlace(rule, ordered)}
          aside={versions.length > 1 ? showOrigin : undefined}
        />
        {rationale && <p className="whitespace-pre-wrap">Its purpose: “{rationale}”</p>}
        <div className="text-xs text-muted">
          {versions.map((version, at) => (
            <p key={at}>
              <Authorship version={version} />
              {version.dropped.map((words) => ` “${words}” was taken out.`)}
              {version.isMatched && ' Which rule it replaced was told by their likeness.'}
            </p>
          ))}
          {earlier.length > 0 && (
            <p>It was released earlier as rule {earlier.join(', and then rule ')}.</p>
          )}
          {kept && (
            <p>
              After its evidence changed, {nameOf(kept.by)} looked again and kept it on{' '}
              <Time value={kept.time} />
              {kept.note ? `: “${kept.note}”` : '.'}
            </p>
          )}
        </div>
        {flag && (
          <p className="text-xs text-warn">
            It is flagged for {count(flag.count, 'change')} in its evidence. The latest:{' '}
            {flag.reasons[0]}
          </p>
        )}
      </div>
    </li>
  );
}

export function RulesSection({ dossier: { concept, rules, helpers } }: SectionProps) {
  return (
    <Section
      title="The rules"
      lead={
        rules.length > 0
          ? explainReading(concept)
          : 'This release leaves no rules in force for the question.'
      }
    >
      <ol className="divide-y border-y empty:hidden">
        {rules.map((entry) => (
          <Rule key={entry.id} entry={entry} ordered={concept.ordered} />
        ))}
      </ol>
      {rules.some(({ rule }) => rule.clause.includes('throw(refer)')) && (
        <p className="text-muted">
          If the first rule that fits says “ask a person”, the case goes to the team and the rules
          give no answer.
        </p>
      )}
      {rules.some(({ origins }) => origins.versions.some(({ how }) => how === 'learned')) && (
        <p className="text-muted">
          An inquiry is a search by Precedent for rules that fit the team’s judgements. What it
          finds decides nothing until it has passed review.
        </p>
      )}
      {helpers.length > 0 && (
        <Subsection title="The definitions and reference data that the release fixes">
          <HelperList helpers={helpers.map((helper) => ({ ...helper, status: 'kept' }))} />
        </Subsection>
      )}
    </Section>
  );
}
