import Link from 'next/link';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { CountLink } from '@/components/cases/counts';
import { ByGroup } from '@/components/review/by-group/by-group';
import { HiddenCases } from '@/components/review/releases/hidden-cases';
import { OutcomeBadge, outcomeName } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { Stat, Stats } from '@/components/ui/stat';
import { REFER } from '@/server/runtime/outcome';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { CaseLink } from './case-link';
import { Scores } from './figures';
import { ProposalQuality } from './quality';
import type { ShownAssessment } from './types';
import { Notice } from '@/components/ui/notice';
import { type Rest, Untried } from './untried';

const FIRST_FEW = 6;

export function Impact({
  concept,
  rest,
  ...scores
}: { concept: string; rest: Rest } & ComponentProps<typeof Scores>) {
  const { path } = useWorkspace();
  const { release, cases, queries, decisions, failingTests } = scores.assessment;
  return (
    <Section
      title="Impact"
      lead={
        release === 0
          ? 'Against the basic rules, since nothing has been released yet.'
          : `Against release ${release}.`
      }
    >
      <Untried cases={cases.untried} rest={rest} />
      {cases.skipped > 0 && (
        <Notice tone="warn" title="These figures are incomplete">
          Rules gave up so often that {count(cases.skipped, 'case')} could not be compared.
        </Notice>
      )}
      <Totals assessment={scores.assessment} />
      <Scores {...scores} />
      <ProposalQuality {...scores} />
      <ByGroup report={scores.assessment.byGroup} />
      <Listed title="Saved tests that it fails" items={failingTests}>
        {(test) => (
          <Shift {...test}>
            <Badge tone="bad">Must be {outcomeName(test.expected)}</Badge>
          </Shift>
        )}
      </Listed>
      <Listed
        title="Cases that change outcome"
        items={cases.items}
        total={cases.changed - cases.hidden}
      >
        {(one) => (
          <Shift {...one}>
            <Effect change={one} />
          </Shift>
        )}
      </Listed>
      <HiddenCases hidden={cases.hidden} concept={concept} />
      <Listed title="Decisions that would differ" items={decisions.items} total={decisions.changed}>
        {(one) => (
          <Shift {...one}>
            <Link className="link text-xs" href={path(`/decide/${one.id}`)}>
              Decision {one.id}
            </Link>
          </Shift>
        )}
      </Listed>
      <Listed
        title="Queries that would answer differently"
        items={queries.items}
        total={queries.changed}
      >
        {({ id, sentence, gained, lost }) => (
          <>
            <Link className="min-w-0 flex-1 basis-56 hover:underline" href={path(`/ask/${id}`)}>
              <SentenceText sentence={sentence} />
            </Link>
            {gained > 0 && <Badge tone="accent">{count(gained, 'answer')} gained</Badge>}
            {lost > 0 && <Badge tone="warn">{count(lost, 'answer')} lost</Badge>}
          </>
        )}
      </Listed>
    </Section>
  );
}

function Effect({ change }: { change: ShownAssessment['cases']['items'][number] }) {
  const { label, after, effect, adjudicated } = change;
  if (label === null) return null;
  const [tone, words] =
    effect === 'breaks'
      ? (['bad', 'Broken'] as const)
      : after === label
        ? (['good', effect === 'mends' ? 'Fixed' : 'Now decided'] as const)
        : after === REFER
          ? (['neutral', 'Goes to a person'] as const)
          : (['bad', 'Still wrong'] as const);
  return (
    <Badge tone={tone}>
      {words}: {adjudicated ? 'adjudicated' : 'labelled'} {outcomeName(label)}
    </Badge>
  );
}

const isChanged = makeFilter(COLUMN.change, 'holds');

const linkEffect = (cases: number, effect: string) => (
  <CountLink where={cases > 0 ? [makeFilter(COLUMN.change, 'is', effect)] : undefined}>
    {number(cases)} {effect}
  </CountLink>
);

function Totals({ assessment: { cases, queries, decisions } }: { assessment: ShownAssessment }) {
  const { steps } = queries;
  const saved = steps.before - steps.after;
  const of = (tried: number, noun: string) =>
    tried === 0 ? `no ${noun} to try` : `of ${number(tried)}`;
  return (
    <Stats>
      <Stat
        label="Cases changed"
        value={
          <CountLink where={cases.changed > 0 ? [isChanged] : undefined}>
            {number(cases.changed)}
          </CountLink>
        }
        tone={cases.broken > 0 ? 'bad' : cases.mended > 0 ? 'good' : undefined}
        detail={
          cases.changed === 0 ? (
            of(cases.tried, 'cases')
          ) : (
            <>
              {linkEffect(cases.mended, 'fixed')}, {linkEffect(cases.broken, 'broken')}
              {cases.referred > 0 && (
                <>
                  ,{' '}
                  <CountLink where={[isChanged, makeFilter(COLUMN.outcome, 'is', REFER)]}>
                    {number(cases.referred)} go to a person
                  </CountLink>
                </>
              )}
            </>
          )
        }
      />
      <Stat
        label="Decisions changed"
        value={number(decisions.changed)}
        detail={of(decisions.tried, 'decisions')}
      />
      {queries.tried > 0 && (
        <Stat
          label="Queries changed"
          value={number(queries.changed)}
          detail={of(queries.tried, 'queries')}
        />
      )}
      {steps.queries > 0 && (
        <Stat
          label={saved < 0 ? 'Steps added' : 'Steps saved'}
          value={number(Math.abs(saved))}
          tone={saved > 0 ? 'good' : undefined}
          detail={`${number(steps.before)} → ${number(steps.after)}, over ${count(steps.queries, 'query', 'queries')}`}
        />
      )}
    </Stats>
  );
}

interface ShiftProps extends ComponentProps<typeof CaseLink> {
  before: string;
  after: string;
  children: ReactNode;
}

function Shift({ before, after, children, ...named }: ShiftProps) {
  return (
    <>
      <span className="min-w-0 flex-1 basis-56">
        <CaseLink {...named} />
      </span>
      <span className="flex items-center gap-1 text-muted">
        <OutcomeBadge outcome={before} /> → <OutcomeBadge outcome={after} />
      </span>
      {children}
    </>
  );
}

interface ListedProps<Item> {
  title: string;
  items: readonly Item[];
  total?: number;
  children: (item: Item) => ReactNode;
}

function Listed<Item>({ title, items, total = items.length, children }: ListedProps<Item>) {
  const [all, setAll] = useState(false);
  if (items.length === 0) return null;
  return (
    <div className="space-y-1.5">
      <h3 className="font-medium">{title}</h3>
      <Rows aria-label={title}>
        {items.slice(0, all ? undefined : FIRST_FEW).map((item, at) => (
          <Row key={at} className="flex flex-wrap items-center gap-x-3 gap-y-1 py-2">
            {children(item)}
          </Row>
        ))}
      </Rows>
      {!all && items.length > FIRST_FEW && (
        <Button tone="ghost" size="small" onClick={() => setAll(true)}>
          Show {total > items.length ? `the first ${items.length} of` : 'all'} {number(total)}
        </Button>
      )}
    </div>
  );
}
