import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { Empty } from '@/components/ui/empty';
import { Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Covered } from './covered-cases';
import { Narrowing } from './narrowing';
import type { EditedRule } from './types';

interface DifferencesProps {
  focus: EditedRule;
  exclude: Covered;
  /** Cases that the rule covers and should, as far as is known. */
  candidates: readonly Covered[];
  onPick: (rule: string) => void;
  onClose: () => void;
}

/** Ripple-down repair: the expert picks how a wrong case differs from a right one. */
export function Differences({ focus, exclude, candidates, onPick, onClose }: DifferencesProps) {
  const { scope } = useWorkspace();
  const [keep, setKeep] = useState(candidates[0]?.case);
  const query = useQuery(
    useTRPC().drafts.differences.queryOptions(
      { ...scope, ...focus, keep: keep ?? '', exclude: exclude.case },
      { enabled: keep !== undefined, meta: { live: false } },
    ),
  );
  const lead = (
    <>
      The rule should not conclude that <SentenceText sentence={exclude.sentence} />. Pick the
      difference that matters, and it becomes a condition.
    </>
  );
  return (
    <Dialog wide title="How does this case differ?" lead={lead} onClose={onClose}>
      {keep === undefined ? (
        <Empty title="There is no right case to compare it with">
          The rule covers no other case that you can see. Consider removing it.
        </Empty>
      ) : (
        <>
          <Select
            label="Compared with a right case"
            value={keep}
            onChange={(event) => setKeep(event.target.value)}
          >
            {candidates.map((one) => (
              <option key={one.case} value={one.case}>
                {plainSentence(one.sentence)}
              </option>
            ))}
          </Select>
          <Loaded query={query}>
            {({ options }) =>
              options.length === 0 ? (
                <Empty title="Nothing that is known tells the two apart">
                  Try another right case, or add what is missing on the Data page.
                </Empty>
              ) : (
                <Rows aria-label="Differences">
                  {options.map(({ rule, conditions, figures }) => (
                    <Row key={rule} className="flex items-center justify-between gap-3 py-2">
                      <Narrowing conditions={conditions} figures={figures} />
                      <Button size="small" onClick={() => onPick(rule)}>
                        Add this condition
                      </Button>
                    </Row>
                  ))}
                </Rows>
              )
            }
          </Loaded>
        </>
      )}
    </Dialog>
  );
}
