import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { AnswerRows } from './answers';
import { OtherLearnerLink } from './rule-panel';
import type { HypothesesPanelProps, HypothesesState } from './types';

export function ConflictPanel({
  conflict,
  ...props
}: HypothesesPanelProps & { conflict: NonNullable<HypothesesState['conflict']> }) {
  const { path } = useWorkspace();
  const { positives, negatives, smallest } = conflict;
  return (
    <div className="max-w-4xl space-y-4">
      <Notice tone="warn" title="No single rule fits all the answers">
        Every rule that covers the {positives.length > 1 ? 'cases' : 'case'} answered yes below also
        covers {negatives.length > 1 ? 'one of those' : 'the one'} answered no.
      </Notice>
      <Section
        title="Answers that conflict"
        lead={`${smallest && negatives.length === 1 ? 'No smaller set conflicts.' : 'Each of them is needed for the conflict.'} If one is a slip, change it.`}
      >
        <AnswerRows {...props} indexes={[...positives, ...negatives]} />
      </Section>
      {props.editable && (
        <div className="space-y-2">
          <p className="text-muted">
            If they are all right, the concept needs several rules, or a kind or relation that is
            not declared yet.
          </p>
          <div className="flex flex-wrap gap-2">
            <OtherLearnerLink inquiry={props.inquiry} />
            <ButtonLink size="small" href={path('/knowledge/declarations')}>
              See the declarations
            </ButtonLink>
          </div>
        </div>
      )}
    </div>
  );
}
