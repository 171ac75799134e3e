'use client';
import { useQuery } from '@tanstack/react-query';
import type { ShownInquiry } from '@/components/inquiries/inquiry/types';
import { Figures } from '@/components/inquiries/learning/figures';
import { LearningView } from '@/components/inquiries/learning/learning-view';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { AnswerList } from './answers';
import { Boundaries } from './boundaries';
import { ConflictPanel } from './conflict';
import { Description } from './description';
import { Explanations } from './explanations';
import { QuestionPanel } from './question';
import { RulePanel } from './rule-panel';
import type { HypothesesPanelProps } from './types';
import { UnseenCases } from './unseen';

/** An inquiry that follows each new label: a version space, a structure or explanations. */
export function HypothesesView({ inquiry }: { inquiry: ShownInquiry }) {
  const { scope, can } = useWorkspace();
  const query = useQuery(useTRPC().hypotheses.get.queryOptions({ ...scope, inquiry: inquiry.id }));
  return (
    <Loaded query={query} rows={5}>
      {({ state, notFollowed }) =>
        state ? (
          <Panels inquiry={inquiry} state={state} editable={inquiry.open && can('contribute')} />
        ) : (
          <>
            <Notice tone="neutral">{notFollowed} This one is learned in one go.</Notice>
            <LearningView inquiry={inquiry} />
          </>
        )
      }
    </Loaded>
  );
}

function Panels(props: HypothesesPanelProps) {
  const { state, editable } = props;
  const { detail, conflict } = state;
  return (
    <>
      {conflict ? (
        <ConflictPanel {...props} conflict={conflict} />
      ) : (
        <div className={editable ? 'grid items-start gap-6 lg:grid-cols-2' : 'max-w-3xl'}>
          {editable && <QuestionPanel {...props} />}
          <RulePanel {...props} />
        </div>
      )}
      {detail?.kind === 'space' && <Boundaries {...props} detail={detail} />}
      {detail?.kind === 'description' && <Description {...props} detail={detail} />}
      {detail?.kind === 'explanations' && <Explanations {...props} detail={detail} />}
      <div className="grid items-start gap-6 lg:grid-cols-2">
        <AnswerList {...props} />
        <UnseenCases {...props} />
      </div>
      <FirstCheck inquiry={props.inquiry} />
    </>
  );
}

/** The cross-validation that ran as the inquiry started, if there were enough cases for one. */
function FirstCheck({ inquiry }: { inquiry: ShownInquiry }) {
  const { scope } = useWorkspace();
  const run = useQuery(useTRPC().learning.get.queryOptions({ ...scope, inquiry: inquiry.id })).data;
  if (!run?.result?.heldOut) return null;
  return (
    <Disclosure
      summary={`Accuracy as the inquiry started, with ${count(run.result.cases, 'label')}`}
    >
      <div className="max-w-xl">
        <Figures result={run.result} folds={run.folds} />
      </div>
    </Disclosure>
  );
}
