import { ProposeForm } from '@/components/inquiries/inquiry/propose-form';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { RuleView } from '@/components/ui/sentence';
import { DEFAULT_METHOD } from '@/server/learn/default-method';
import { SettingSegments, useAdjust } from './adjust';
import type { HypothesesPanelProps, HypothesesState } from './types';

export function OtherLearnerLink({ inquiry }: Pick<HypothesesPanelProps, 'inquiry'>) {
  const choice = new URLSearchParams({ concept: inquiry.concept, method: DEFAULT_METHOD });
  return (
    <ButtonLink size="small" href={useWorkspace().path(`/inquiries/new?${choice}`)}>
      Use a learner that tolerates mistakes
    </ButtonLink>
  );
}

function whyNoRule({ hasPositive, hasNegative, stopped, settings }: HypothesesState): string {
  if (!hasPositive) return 'There will be a rule once some case is answered yes.';
  if (stopped) return 'The search reached its limit of steps before it found a rule.';
  const needsNo = settings.description === 'discriminant' && !hasNegative;
  return needsNo
    ? 'There will be a rule once some case is answered no.'
    : 'No rule fits the answers so far.';
}

/** The rules that the answers give now, and the way on to review. */
export function RulePanel(props: HypothesesPanelProps) {
  const { inquiry, state, editable } = props;
  const adjust = useAdjust(inquiry);
  const { rules, notes, refusal, detail, settings } = state;
  const status = detail?.kind === 'space' ? detail.steps.at(-1)?.status : undefined;
  const isChoice =
    status === 'open' && settings.search === 'candidate-elimination' && rules.length > 0;
  const several = rules.length > 1;
  const narrowestOnly = editable && status === 'exploded' && (
    <Button
      size="small"
      busy={adjust.isPending}
      onClick={() => adjust.set({ search: 'specific-to-general' })}
    >
      Keep only the narrowest rule
    </Button>
  );

  return (
    <Section
      title={several ? 'The rules so far' : 'The rule so far'}
      lead={
        status === 'converged'
          ? 'It is the only rule that fits every answer.'
          : isChoice
            ? 'Other rules fit the answers too.'
            : 'It changes as answers arrive.'
      }
    >
      {refusal ? (
        <Notice
          tone="warn"
          action={narrowestOnly || (editable && <OtherLearnerLink inquiry={inquiry} />)}
        >
          {refusal}
        </Notice>
      ) : (
        <Rows>
          {rules.map((rule) => (
            <Row key={rule.clause}>
              <RuleView rule={rule} />
            </Row>
          ))}
          {rules.length === 0 && <Row className="text-muted">{whyNoRule(state)}</Row>}
        </Rows>
      )}
      {/* Until a case is answered no, the broadest rule says nothing, and is never taken. */}
      {isChoice && state.hasNegative && (
        <SettingSegments
          {...props}
          name="prefer"
          label="Which rule to take"
          options={[
            ['specific', 'The narrowest'],
            ['general', 'The shortest of the broadest'],
          ]}
        />
      )}
      <ProposeForm
        inquiry={inquiry}
        rules={rules.length}
        shown={{ seen: rules.map(({ clause }) => clause) }}
        secondary={state.questions.length > 0}
      />
      {notes.map((note) => (
        <Notice key={note} tone="neutral">
          {note}
        </Notice>
      ))}
    </Section>
  );
}
