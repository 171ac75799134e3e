import { ProofTree } from '@/components/data/queries/proof-tree';
import { Card, Section } from '@/components/ui/card';
import { Choice } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { useAdjust } from './adjust';
import { AnswerRows } from './answers';
import type { DetailOf, HypothesesPanelProps } from './types';

type Detail = DetailOf<'explanations'>;

function Operational({
  inquiry,
  editable,
  choices,
}: HypothesesPanelProps & Pick<Detail, 'choices'>) {
  const { pending, set } = useAdjust(inquiry);
  const recorded = choices
    .filter(({ operational, declared }) => operational && !declared)
    .map(({ predicate }) => predicate);
  const chosen = Array.isArray(pending?.operational) ? pending.operational : recorded;
  return (
    <Section
      title="Where explanations stop"
      lead="A ticked idea stays in the rule as it is. The others are spelled out, down to the facts."
    >
      <Card className="grid gap-x-8 gap-y-2 sm:grid-cols-2 lg:grid-cols-3">
        {choices.map(({ predicate, sentence, declared }) => (
          <Choice
            key={predicate}
            label={<SentenceText sentence={sentence} />}
            hint={declared ? 'Declared in the knowledge' : undefined}
            checked={declared || chosen.includes(predicate)}
            disabled={!editable || declared}
            onChange={({ target }) =>
              set({
                operational: target.checked
                  ? [...chosen, predicate]
                  : chosen.filter((each) => each !== predicate),
              })
            }
          />
        ))}
      </Card>
    </Section>
  );
}

export function Explanations({ detail, ...props }: HypothesesPanelProps & { detail: Detail }) {
  const { explanations, choices, unexplained } = detail;
  return (
    <>
      {choices.length > 0 && <Operational {...props} choices={choices} />}
      {explanations.map(({ specific, general, positives, negatives }, at) => (
        <Section
          key={at}
          title={explanations.length > 1 ? `Why rule ${at + 1} holds` : 'Why the rule holds'}
          lead={`It covers ${count(positives, 'case')} answered yes.`}
        >
          <Card className="grid gap-6 md:grid-cols-2">
            <div role="group" aria-label="For one case" className="min-w-0 space-y-2">
              <h3 className="font-medium">For one case</h3>
              {specific ? (
                <ProofTree proof={specific} open />
              ) : (
                <p className="text-muted">It is a case that you may still be asked about.</p>
              )}
            </div>
            <div
              role="group"
              aria-label="For any case like it"
              className="min-w-0 space-y-2 md:border-l md:pl-6"
            >
              <h3 className="font-medium">For any case like it</h3>
              <ProofTree proof={general} open />
            </div>
          </Card>
          {negatives.length > 0 && (
            <>
              <p className="text-warn">
                It also covers {count(negatives.length, 'case')} answered no. Either that is a slip,
                or the basic rules are flawed.
              </p>
              <AnswerRows {...props} indexes={negatives} />
            </>
          )}
        </Section>
      ))}
      {unexplained.length > 0 && (
        <Section
          title="Not explained"
          lead="The basic rules give no reason for these. Either they are slips, or a basic rule is missing."
        >
          <AnswerRows {...props} indexes={unexplained} />
        </Section>
      )}
    </>
  );
}
