'use client';
import type { ReactNode } from 'react';
import { CountLink } from '@/components/cases/counts';
import { ProposeForm } from '@/components/inquiries/inquiry/propose-form';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { ResultByGroup } from '@/components/review/by-group/result-by-group';
import { Row, Rows, Section } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { Figures } from './figures';
import { Findings } from './findings';
import { LearnedRules } from './learned-rules';
import { ReferralCurve } from './referral-curve';
import { RuleCountCurve } from './rule-count-curve';
import { RevisionReport } from './revision-report';
import { settingTitle } from './setting-control';
import type { LearnedResult, ShownLearningRun } from './types';

interface ResultViewProps {
  inquiry: ShownInquiry;
  run: ShownLearningRun;
  result: LearnedResult;
  retry: ReactNode;
}

export function ResultView({ inquiry, run, result, retry }: ResultViewProps) {
  const { rules, helpers, boundaries, missed } = result;
  const source = `“${inquiry.methodTitle}”, from ${count(result.cases, 'labelled case')}`;
  const cutShort = result.stopped && (
    <Notice tone="warn">
      The search reached its limit of steps. This is the best that it had found by then.
    </Notice>
  );
  const bounds = boundaries && (
    <>
      <RuleList title="The narrowest rules that fit" rules={boundaries.specific} />
      <RuleList title="The widest rules that fit" rules={boundaries.general} />
    </>
  );

  if (rules.length === 0) {
    return (
      <div className="max-w-4xl space-y-6">
        <Notice tone="warn" title="No rule fits" action={retry}>
          Searched by {source}.
        </Notice>
        {cutShort}
        <Findings result={result} />
        {bounds}
        <RunFacts inquiry={inquiry} result={result} />
      </div>
    );
  }
  return (
    <>
      {cutShort}
      {result.revision && (
        <RevisionReport revision={result.revision} ordered={result.classes !== null} />
      )}
      <Section
        title={count(rules.length, 'learned rule')}
        lead={`By ${source}.${result.classes ? ' The first rule that fits decides.' : ''}`}
      >
        {!result.revision?.isInForce && (
          <ProposeForm inquiry={inquiry} rules={rules.length} shown={{ run: run.run }} />
        )}
        {result.wishes.length > 0 && (
          <p className="text-muted">The team asked for this: {result.wishes.join('; ')}.</p>
        )}
        <LearnedRules concept={inquiry.concept} result={result} />
        {missed > 0 && (
          <CountLink
            where={[makeFilter(COLUMN.missed, 'is', 'yes')]}
            className="inline-flex min-h-6 items-center font-medium text-bad"
          >
            No rule covers {count(missed, 'case')} that {missed === 1 ? 'needs' : 'need'} one
          </CountLink>
        )}
      </Section>
      <ResultByGroup inquiry={inquiry.id} run={run.run} />
      <div className="grid items-start gap-6 xl:grid-cols-2">
        <div className="min-w-0 space-y-6 empty:hidden xl:order-2">
          <RuleCountCurve inquiry={inquiry} result={result} />
          <ReferralCurve inquiry={inquiry} result={result} />
          <RuleList title="New terms that they use" rules={helpers} />
          {bounds}
        </div>
        <div className="min-w-0 space-y-6">
          <Figures result={result} folds={run.folds} />
          {result.revision && result.heldOut && (
            <p className="text-xs text-muted">
              Every round of the check started from your rules. If those were learned from these
              same labels, the figures on unseen cases are too good.
            </p>
          )}
          <Findings result={result} />
          <RunFacts inquiry={inquiry} result={result} />
          {retry}
        </div>
      </div>
    </>
  );
}

const RULES_LISTED = 20;

function RuleList({ title, rules }: { title: string; rules: readonly RuleSentence[] }) {
  if (rules.length === 0) return null;
  const rows = (shown: readonly RuleSentence[]) => (
    <Rows>
      {shown.map((rule, index) => (
        <Row key={index}>
          <RuleView rule={rule} />
        </Row>
      ))}
    </Rows>
  );
  return (
    <Section title={title}>
      {rows(rules.slice(0, RULES_LISTED))}
      {rules.length > RULES_LISTED && (
        <Disclosure summary={`${number(rules.length - RULES_LISTED)} more`}>
          {rows(rules.slice(RULES_LISTED))}
        </Disclosure>
      )}
    </Section>
  );
}

/** Lists all that is needed to learn the same rules again. */
function RunFacts({ inquiry, result }: { inquiry: ShownInquiry; result: LearnedResult }) {
  const inWords = (value: unknown) =>
    typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value) || 'none';
  const facts: [string, string][] = [
    ['Method', `${inquiry.method}, version ${result.methodVersion}`],
    ['Labels as of', `event ${number(result.position)}`],
    ['Seed', String(inquiry.seed)],
    ['Steps taken', number(result.steps)],
    ...Object.entries(inquiry.settings).map(([name, value]): [string, string] => [
      settingTitle(name),
      inWords(value),
    ]),
  ];
  return (
    <Disclosure summary="How it was learned">
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-6 gap-y-1 pl-5">
        {facts.map(([term, value], index) => (
          <div key={index} className="contents">
            <dt className="text-muted">{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </Disclosure>
  );
}
