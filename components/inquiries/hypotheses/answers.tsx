import { Fragment, useState } from 'react';
import { CaseLink } from '@/components/review/proposals/case-link';
import { Person } from '@/components/shell/person';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import type { HypothesesPanelProps, ShownAnswer } from './types';

const LISTED_AT_FIRST = 8;

export function AnswerText({ answer: { positive, sentence } }: { answer: ShownAnswer }) {
  return (
    <>
      <Badge tone={positive ? 'good' : 'bad'}>{positive ? 'Yes' : 'No'}</Badge>{' '}
      <SentenceText sentence={sentence} />
    </>
  );
}

export function GivenBy({ answer: { givenBy, decidedBy, importedFrom } }: { answer: ShownAnswer }) {
  if (decidedBy) {
    return (
      <>
        Decided by <Person id={decidedBy} />
      </>
    );
  }
  if (importedFrom !== null) return <>Imported from {importedFrom}</>;
  if (givenBy.length === 0) return <>Answered by colleagues</>;
  return (
    <>
      Answered by{' '}
      {givenBy.map((member, at) => (
        <Fragment key={member}>
          {at > 0 && ', '}
          <Person id={member} />
        </Fragment>
      ))}
    </>
  );
}

interface AnswerRowProps extends Pick<HypothesesPanelProps, 'inquiry' | 'editable'> {
  answer: ShownAnswer;
}

/**
 * An answer with who gave it and the ways to revisit it. Alone, a member changes their own; a
 * reviewer overrules others'; anyone else who disagrees sends it to a reviewer.
 */
function AnswerRow({ inquiry, answer, editable }: AnswerRowProps) {
  const trpc = useTRPC();
  const { can } = useWorkspace();
  const change = useCommand(trpc.hypotheses.answer.mutationOptions());
  const overrule = useCommand(trpc.labels.adjudicate.mutationOptions());
  const retract = useCommand(trpc.labels.retract.mutationOptions());
  const { instance, text, positive, isOwn, givenBy, decidedBy, importedFrom } = answer;
  const named = { concept: inquiry.concept, instance };
  const opposite = positive ? 'no' : 'yes';
  const isOwnAlone = isOwn && givenBy.length === 1 && !decidedBy && importedFrom === null;
  const overrules = !isOwnAlone && can('review');
  const reverse = () =>
    overrules
      ? overrule.mutate({ ...named, label: opposite })
      : change.mutate({ inquiry: inquiry.id, text, answer: opposite });
  return (
    <Row className="flex flex-wrap items-center justify-between gap-x-4 gap-y-1.5">
      <div className="min-w-0 flex-1 basis-56">
        <p className="leading-relaxed">
          <Badge tone={positive ? 'good' : 'bad'}>{positive ? 'Yes' : 'No'}</Badge>{' '}
          <CaseLink {...named} sentence={answer.sentence} />
        </p>
        <p className="text-xs text-muted">
          <GivenBy answer={answer} />
        </p>
      </div>
      {editable && (
        <div className="flex gap-1">
          {(overrules || !decidedBy) && (
            <Button size="small" busy={change.isPending || overrule.isPending} onClick={reverse}>
              {overrules ? 'Overrule with' : 'Change to'} {opposite}
            </Button>
          )}
          {isOwn && !decidedBy && (
            <Button
              size="small"
              tone="ghost"
              busy={retract.isPending}
              onClick={() => retract.mutate(named)}
            >
              Take back
            </Button>
          )}
        </div>
      )}
    </Row>
  );
}

/** Some of the answers, by their indexes. Those that the viewer may not see are counted. */
export function AnswerRows({
  indexes,
  state,
  ...rest
}: HypothesesPanelProps & { indexes: readonly number[] }) {
  const answers = indexes.flatMap((at) => state.answers[at] ?? []);
  return (
    <Rows>
      {answers.map((answer) => (
        <AnswerRow key={answer.instance} {...rest} answer={answer} />
      ))}
      {answers.length < indexes.length && (
        <Row className="text-muted">
          {count(indexes.length - answers.length, 'answer')} by others, which you may not see while
          you could be asked the same.
        </Row>
      )}
    </Rows>
  );
}

export function AnswerList(props: HypothesesPanelProps) {
  const [showAll, setShowAll] = useState(false);
  const { answers } = props.state;
  if (answers.length === 0) return null;
  const latestFirst = [...answers.keys()].reverse();
  return (
    <Section title="Answers" lead={`${count(answers.length, 'settled answer')}, the latest first.`}>
      <AnswerRows
        {...props}
        indexes={showAll ? latestFirst : latestFirst.slice(0, LISTED_AT_FIRST)}
      />
      {!showAll && answers.length > LISTED_AT_FIRST && (
        <Button onClick={() => setShowAll(true)}>Show all</Button>
      )}
    </Section>
  );
}
