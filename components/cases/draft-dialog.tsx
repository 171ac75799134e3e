import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ShownConcept } from '@/components/labelling/labels/answers';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { RuleLine } from '@/components/ui/sentence';
import type { CaseQuery } from '@/server/workspace/cases/address';
import type { Distributions } from './types';

interface DraftDialogProps {
  concept: ShownConcept;
  query: CaseQuery;
  distributions?: Distributions;
  onClose: () => void;
}

export function DraftDialog({ concept, query, distributions, onClose }: DraftDialogProps) {
  const { scope, path } = useWorkspace();
  const [outcome, setOutcome] = useState(() => {
    const labels = distributions?.series.filter(({ kind }) => kind === 'label') ?? [];
    const commonest = labels.sort((a, b) => b.count - a.count)[0]?.name;
    return (concept.answers.find(({ name }) => name === commonest) ?? concept.answers[0])?.value;
  });
  const draft = useQuery(useTRPC().cases.draftRule.queryOptions({ ...scope, ...query, outcome }));
  return (
    <Dialog
      title="Turn the filters into a rule"
      lead="It opens as a draft. Nothing changes until you propose it and it is reviewed."
      onClose={onClose}
    >
      {concept.hasClasses && (
        <Select label="Outcome" value={outcome} onChange={({ target }) => setOutcome(target.value)}>
          {concept.answers.map(({ value, name }) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </Select>
      )}
      <Loaded query={draft} rows={1}>
        {({ rule, clause, leftOut }) => (
          <>
            <Card>
              <RuleLine rule={rule} />
            </Card>
            {leftOut.length > 0 && (
              <Notice tone="warn" title="A rule cannot use these, so it may take more cases">
                <ul>
                  {leftOut.map((words, at) => (
                    <li key={at}>{words}</li>
                  ))}
                </ul>
              </Notice>
            )}
            <Actions>
              <ButtonLink
                tone="primary"
                href={path(
                  `/review/new?${new URLSearchParams({ concept: concept.id, add: clause })}`,
                )}
              >
                Open the draft
              </ButtonLink>
            </Actions>
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
