import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Section } from '@/components/ui/card';
import { Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { changeAddress } from '@/components/ui/use-address';
import type { Outputs } from '@/server/api/root';
import { CasePicker, PickedCaseLine } from '../case-picker';
import { WhatIfResult } from './what-if-result';

type Trace = Outputs['provenance']['trace'];

const JUDGEMENTS = ['Classified', 'Adjudicated', 'SolutionJudged'];

/** In the address, a choice reads as `member:ID`, `event:12` or `upload:3`. */
function readChoice(text: string) {
  const [, kind, value = ''] = /^(member|event|upload):(.+)$/s.exec(text) ?? [];
  if (kind === 'member') return { member: value };
  if (!kind || !/^\d{1,9}$/.test(value)) return undefined;
  return kind === 'event' ? { event: Number(value) } : { upload: Number(value) };
}

function listChoices({ nodes }: Trace) {
  const judgements = nodes.filter(({ kind }) => kind === 'answers' || kind === 'verdicts');
  const labelling = new Set(judgements.flatMap(({ from }) => from));
  return {
    members: [...new Set(judgements.flatMap(({ by }) => by ?? []))],
    uploads: nodes.filter(({ id, kind }) => kind === 'upload' && labelling.has(id)),
  };
}

export function WhatIf({ rule, trace }: { rule: number; trace: Trace }) {
  const { scope, nameOf } = useWorkspace();
  const asked = useSearchParams();
  const [chosen, instance] = [asked.get('without') ?? '', asked.get('case') ?? undefined];
  const { concept, timeline, leftOut, origins } = trace;
  const ofCase = useQuery(
    useTRPC().history.list.queryOptions(
      { ...scope, concept, instance, routine: false, limit: 200 },
      { enabled: instance !== undefined },
    ),
  );
  const answers = (instance ? (ofCase.data?.items ?? []) : timeline).filter(
    ({ type, concealed }) => JUDGEMENTS.includes(type) && !concealed,
  );
  const { members, uploads } = listChoices(trace);
  const runs = origins.versions.filter(({ how }) => how === 'learned');
  const run = runs.find(({ proposal }) => String(proposal) === asked.get('run')) ?? runs.at(-1)!;
  const without = readChoice(chosen);
  const isEdited = origins.versions.at(-1) !== run;
  return (
    <Section
      title="What if?"
      lead="Replays the history without some answers, and learns again. Nothing is changed."
    >
      {runs.length > 1 && (
        <Select
          label="Which learning to repeat"
          value={run.proposal}
          onChange={({ target }) => changeAddress({ run: target.value })}
        >
          {runs.map(({ proposal, inquiry }) => (
            <option key={proposal} value={proposal}>
              Inquiry {inquiry}, as in proposal {proposal}
            </option>
          ))}
        </Select>
      )}
      <Select
        label="What would we have learned without"
        hint={
          leftOut > 0 &&
          !instance &&
          'Only the latest answers are listed. To reach any other, find its case.'
        }
        value={chosen}
        onChange={({ target }) => changeAddress({ without: target.value })}
      >
        <option value="">Choose a member, a file or an answer</option>
        {members.map((member) => (
          <option key={member} value={`member:${member}`}>
            Every answer by {nameOf(member)}
          </option>
        ))}
        {uploads.map(({ id, title }) => (
          <option key={id} value={id.replace('-', ':')}>
            The labels in {title.replace('Upload of ', '')}
          </option>
        ))}
        {answers.length > 0 && (
          <optgroup label={instance ? 'One answer to that case' : 'One answer'}>
            {answers.map(({ position, actor, text }) => (
              <option key={position} value={`event:${position}`}>
                {`${position}: ${nameOf(actor)} ${text}`.slice(0, 160)}
              </option>
            ))}
          </optgroup>
        )}
      </Select>
      {instance ? (
        <>
          <PickedCaseLine
            picked={{ concept, instance }}
            onClear={() => changeAddress({ case: null, without: null })}
          />
          <Loaded query={ofCase} rows={1}>
            {() =>
              answers.length === 0 && (
                <p className="text-muted">No member has answered that case.</p>
              )
            }
          </Loaded>
        </>
      ) : (
        leftOut > 0 && (
          <CasePicker
            label="Find the answers to one case"
            concept={concept}
            onPick={(picked) => changeAddress({ case: picked.instance, without: null })}
          />
        )
      )}
      {isEdited && (
        <p className="text-muted">
          The rule was changed after inquiry {run.inquiry} learned it. This compares what that
          inquiry learned, without those changes.
        </p>
      )}
      {without && <WhatIfResult rule={rule} proposal={run.proposal} without={without} />}
    </Section>
  );
}
