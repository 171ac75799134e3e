'use client';
import { useQuery } from '@tanstack/react-query';
import { FollowUp } from '@/components/decisions/deciding/follow-up';
import { Reasoned } from '@/components/decisions/deciding/reasoned';
import { outcomeName } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { usePageId } from '@/components/shell/use-id';
import { useWorkspace } from '@/components/shell/workspace';
import { Card, Section } from '@/components/ui/card';
import { capitalised, conceptName, count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { DossierFrame, FIXED } from './frame';
import { Entries, Subsection } from './parts';
import { ReleaseSections } from './release-dossier';

type Dossier = Outputs['audit']['decisionDossier'];

function describeRerun({ outcome, problem }: Dossier['asItWas'], logged: string): string {
  if (outcome === null) return `The case cannot be decided again. ${problem}`;
  return `${outcome === logged ? 'The same outcome' : 'Another outcome'}: “${outcomeName(outcome)}”.`;
}

function DecisionSection({ dossier }: { dossier: Dossier }) {
  const { nameOf } = useWorkspace();
  const { decision, caseName, values, asItWas, asItIs, release } = dossier;
  const { concept, by, time, id, outcome, finalOutcome } = decision;
  return (
    <Section title="The decision">
      <Entries
        entries={[
          ['The case', caseName],
          ['The question', `“${conceptName(concept)}”`],
          [
            'Asked for',
            <>
              By {nameOf(by)} on <Time value={time} /> (event {id})
            </>,
          ],
          ['What the rules said', capitalised(outcomeName(outcome))],
          [
            'The outcome to act on',
            finalOutcome === null
              ? 'There is none yet. The case waits for a person.'
              : capitalised(outcomeName(finalOutcome)),
          ],
          ['Decided again as things stood', describeRerun(asItWas, outcome)],
          ['Decided by the rules now in force', describeRerun(asItIs, outcome)],
        ]}
      />
      <Subsection title="The reasons, as they were given">
        <Card>
          <Reasoned decided={decision} />
        </Card>
      </Subsection>
      <FollowUp decision={decision} />
      <Subsection
        title={
          values.areOwn
            ? 'The values that came with the request'
            : 'The values that the workspace held for the case'
        }
      >
        <ul className="gap-x-6 sm:columns-2">
          {values.sentences.map((sentence, at) => (
            <li key={at}>{capitalised(sentence)}</li>
          ))}
        </ul>
        {values.count === 0 && (
          <p>{dossier.isErased ? 'They have been erased.' : 'There are none.'}</p>
        )}
        {values.count > values.sentences.length && (
          <p>And {count(values.count - values.sentences.length, 'more value')}.</p>
        )}
      </Subsection>
      <p className="text-muted">
        {release
          ? `The rest of this dossier is about the rules that made this decision, which are those of release ${release.release.release}. Its figures are about many cases, and cannot show whether this one was decided rightly.`
          : 'No released rules covered this question. It was decided by the basic rules in the workspace’s sources, which pass no review.'}
      </p>
    </Section>
  );
}

export function DecisionDossierPage() {
  const decision = usePageId();
  const { scope } = useWorkspace();
  const query = useQuery(
    useTRPC().audit.decisionDossier.queryOptions({ ...scope, decision }, FIXED),
  );
  return (
    <DossierFrame
      title={`Dossier of decision ${decision}`}
      back={{ href: `/decide/${decision}`, label: `Decision ${decision}` }}
      edition={query.data}
    >
      <Loaded query={query} rows={8}>
        {(dossier) => (
          <>
            <DecisionSection dossier={dossier} />
            {dossier.release && <ReleaseSections dossier={dossier.release} />}
          </>
        )}
      </Loaded>
    </DossierFrame>
  );
}
