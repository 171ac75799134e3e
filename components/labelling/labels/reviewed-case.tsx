import { useState } from 'react';
import { DependentsLink } from '@/components/audit/provenance/dependents-link';
import { CasePageLink } from '@/components/cases/links';
import { MentionField } from '@/components/notices/mention-field';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Choice } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { RuleLine, RuleView } from '@/components/ui/sentence';
import type { Outputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';
import type { WordedReason } from '@/server/workspace/labelling/reasons/pointing';
import { SetAsideAnswers } from '../classes/set-aside';
import { GivenUnder } from '../guidelines/versions';
import { AnswerBadge } from './answer-badge';
import { AnswerButtons } from './answer-buttons';
import { answerName } from './answers';
import { CaseChanges } from './case-changes';
import { FactsOf } from './case-facts';
import type { ClassifyContext } from './frame';
import { ReasonList } from './reason-marks';
import { useTapGuard } from './use-tap-guard';

export type Reviewed = Outputs['labels']['cases']['items'][number];

interface CaseProps {
  subject: ClassifyContext;
  item: Reviewed;
}

interface AnswersProps {
  subject: Pick<ClassifyContext, 'choices'>;
  item: Reviewed;
}

export function Standing({ subject: { choices }, item }: AnswersProps) {
  const { hidden, label, disputed, flagged, adjudication, answers } = item;
  const votes = [...new Set(answers.map(({ answer }) => answer))].map(
    (value) =>
      `${answers.filter(({ answer }) => answer === value).length} × ${answerName(choices, value)}`,
  );
  return (
    <span className="flex flex-wrap items-center gap-2">
      <span className="text-xs text-muted">{votes.join(', ')}</span>
      {flagged && <Badge tone="warn">{item.challenge ? 'Challenged' : 'Case changed'}</Badge>}
      {adjudication?.gold && <Badge tone="warn">Gold</Badge>}
      {disputed && <Badge tone="warn">Needs a decision</Badge>}
      {label !== null && <AnswerBadge choices={choices} answer={label} />}
      {label === null && !disputed && <Badge>{hidden ? 'Open to you' : 'Open'}</Badge>}
    </span>
  );
}

export function ReviewedCase({
  open,
  onOpen,
  hideNames,
  ...props
}: CaseProps & { open: boolean; onOpen: () => void; hideNames: boolean }) {
  const { can } = useWorkspace();
  const { subject, item } = props;
  if (!open) {
    return (
      <li>
        <button
          type="button"
          onClick={onOpen}
          className="flex w-full flex-wrap items-center justify-between gap-x-4 gap-y-1 rounded-lg border bg-surface px-4 py-2.5 text-left hover:bg-sunken/60"
        >
          <span className="min-w-0 flex-1 basis-56">
            <RuleLine rule={item.question} />
            <span className="line-clamp-1 text-xs text-muted">{item.preview}</span>
          </span>
          <Standing {...props} />
        </button>
      </li>
    );
  }
  return (
    <li>
      <Card role="region" aria-label="Case" className="space-y-5 sm:p-6">
        <RuleView large rule={item.question} joiner="because" />
        {item.challenge && (
          <Notice tone="warn">
            Someone said that decision {item.challenge.decision} on this case is wrong
            {item.challenge.note && `: “${item.challenge.note}”`}. Confirm its label or change it.
          </Notice>
        )}
        {item.flagged && !item.challenge && (
          <CaseChanges scope={subject.scope} instance={item.id} version={item.version} />
        )}
        <FactsOf
          scope={subject.scope}
          instance={item.id}
          version={item.factsVersion}
          marks={{ reasons: item.answers.flatMap(({ reasons }) => reasons) }}
        />
        <SideBySide {...props} hideNames={hideNames} />
        {subject.scope.inquiry === null && (
          <CasePageLink
            concept={subject.scope.concept}
            instance={item.id}
            className="mr-4 inline-block text-accent"
          >
            Open this case’s page
          </CasePageLink>
        )}
        {item.label !== null && subject.scope.inquiry === null && (
          <DependentsLink goal={item.case} />
        )}
        {can('review') && <Decision {...props} />}
      </Card>
    </li>
  );
}

export function SideBySide({
  subject: { choices },
  item,
  hideNames,
}: AnswersProps & { hideNames: boolean }) {
  const { nameOf } = useWorkspace();
  const { answers, imported, adjudication, label, hidden } = item;
  if (hidden)
    return (
      <p className="text-muted">
        You may still be asked this case, so its answers are hidden from you.
      </p>
    );
  const opinions: {
    by: string;
    answer: string;
    note: string | null;
    reasons?: readonly WordedReason[];
    notBlind?: boolean;
    isBulk?: boolean;
    source?: string;
    guidelines?: number | null;
  }[] = [
    ...(imported
      ? [{ by: `Imported from ${imported.source}`, answer: imported.label, note: null }]
      : []),
    ...answers.map(({ member, ...given }, at) => ({
      ...given,
      by: hideNames || member === null ? `Annotator ${at + 1}` : nameOf(member),
    })),
    ...(adjudication && label !== null
      ? [{ by: `Decided by ${nameOf(adjudication.by)}`, answer: label, note: adjudication.note }]
      : []),
  ];
  if (opinions.length + item.setAside.length === 0)
    return <p className="text-muted">Nobody has answered it.</p>;
  return (
    <ul
      aria-label="Answers given"
      className="grid grid-cols-[repeat(auto-fit,minmax(11rem,1fr))] gap-2"
    >
      {opinions.map(
        ({ by, answer, note, reasons = [], notBlind, isBulk, source, guidelines }, at) => (
          <li key={at} className="space-y-1.5 rounded-lg border bg-page p-3">
            <div className="flex flex-wrap items-center justify-between gap-2">
              <span className="min-w-0 font-medium">{by}</span>
              <AnswerBadge choices={choices} answer={answer} />
            </div>
            <ReasonList reasons={reasons} />
            {source && <p className="text-xs text-muted">From {source}</p>}
            {isBulk && <p className="text-xs text-muted">Given in bulk.</p>}
            {notBlind && (
              <p className="text-xs text-warn">Not blind: given after seeing what the rules say.</p>
            )}
            <GivenUnder concept={item.concept} version={guidelines} />
            {note && <p className="whitespace-pre-wrap text-muted">{note}</p>}
          </li>
        ),
      )}
      <SetAsideAnswers item={item} />
    </ul>
  );
}

function Decision({ subject: { scope, choices }, item }: CaseProps) {
  const [note, setNote] = useState(item.adjudication?.note ?? '');
  const [gold, setGold] = useState(item.adjudication?.gold ?? false);
  const adjudicate = useCommand(useTRPC().labels.adjudicate.mutationOptions(), {
    inlineError: true,
  });
  function decide(label: string | null) {
    if (adjudicate.isPending) return;
    adjudicate.mutate({
      ...scope,
      instance: item.id,
      label,
      note,
      gold: gold && label !== null,
      seen: item.version,
    });
  }
  const guard = useTapGuard(item.id);
  return (
    <div role="group" aria-label="Your decision" className="space-y-3 border-t pt-4" {...guard}>
      <MentionField
        label="Reason"
        hint="Those who answered the case see it."
        maxLength={LIMITS.noteLength}
        value={note}
        isOneLine
        isOnCase
        onChange={setNote}
      />
      <AnswerButtons
        label="Decide"
        verb="Decide"
        size="medium"
        choices={choices}
        sending={adjudicate.isPending ? adjudicate.variables.label : undefined}
        onAnswer={decide}
      >
        {!item.challenge && (item.adjudication ?? item.flagged) && (
          <Button tone="ghost" onClick={() => decide(null)}>
            {item.adjudication ? 'Take the decision back' : 'The change does not matter'}
          </Button>
        )}
        {scope.inquiry === null && (
          <Choice
            label="Gold case"
            className="ml-auto"
            checked={gold}
            onChange={({ target }) => setGold(target.checked)}
          />
        )}
      </AnswerButtons>
      <ErrorNote error={adjudicate.error} />
    </div>
  );
}
