import { useState } from 'react';
import { CaseLink } from '@/components/review/proposals/case-link';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { useAddressSearch } from '@/components/ui/use-address';
import { plainSentence } from '@/server/model/wording/sentence';
import type { HypothesesPanelProps, HypothesesState } from './types';

const LISTED_AT_FIRST = 8;
const VERDICTS = {
  yes: ['good', 'Yes'],
  no: ['bad', 'No'],
  disagree: ['warn', 'Rules disagree'],
} as const;

/** What the inquiry would say of cases that nobody has labelled. */
export function UnseenCases({ state, ...props }: HypothesesPanelProps) {
  const { unseen, unseenHidden, detail } = state;
  const { typed: search, setTyped: setSearch } = useAddressSearch('find');
  const [showAll, setShowAll] = useState(false);
  if (unseen.length + unseenHidden === 0) return null;
  const wanted = search.toLowerCase().split(/\s+/);
  const found = unseen.filter(({ sentence }) =>
    wanted.every((word) => plainSentence(sentence).toLowerCase().includes(word)),
  );
  return (
    <Section
      title="Cases with no answer"
      lead={
        detail?.kind === 'space'
          ? 'Yes or no where all the rules that fit agree.'
          : 'What the description says of them.'
      }
    >
      {unseen.length > LISTED_AT_FIRST && (
        <Input
          label="Find a case"
          hideLabel
          type="search"
          placeholder="Find a case"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      <Rows>
        {(showAll ? found : found.slice(0, LISTED_AT_FIRST)).map((one) => (
          <UnseenCase key={one.text} {...props} unseen={one} />
        ))}
        {unseen.length > 0 && found.length === 0 && (
          <Row className="text-muted">No case has those words.</Row>
        )}
        {unseenHidden > 0 && (
          <Row className="text-muted">
            {count(unseenHidden, 'case')} in your queue, left out so as not to sway your answers.
          </Row>
        )}
      </Rows>
      {!showAll && found.length > LISTED_AT_FIRST && (
        <Button onClick={() => setShowAll(true)}>Show all {found.length}</Button>
      )}
    </Section>
  );
}

interface UnseenCaseProps extends Omit<HypothesesPanelProps, 'state'> {
  unseen: HypothesesState['unseen'][number];
}

/** The inquiry asks no question about a case that it is sure of, so a wrong prediction is corrected here. */
function UnseenCase({ inquiry, editable, unseen }: UnseenCaseProps) {
  const { text, instance, sentence, verdict, answered } = unseen;
  const answer = useCommand(useTRPC().hypotheses.answer.mutationOptions());
  const offered = (['yes', 'no'] as const).filter((word) => word !== verdict);
  return (
    <Row className="flex flex-wrap items-center gap-x-3 gap-y-1.5">
      <div className="min-w-0 flex-1 basis-48">
        <CaseLink concept={inquiry.concept} instance={instance} sentence={sentence} />
      </div>
      <Badge tone={VERDICTS[verdict][0]}>{VERDICTS[verdict][1]}</Badge>
      {answered !== null && <Badge>You answered {answered}</Badge>}
      {editable &&
        answered === null &&
        offered.map((word) => (
          <Button
            key={word}
            size="small"
            busy={answer.isPending && answer.variables.answer === word}
            onClick={() => answer.mutate({ inquiry: inquiry.id, text, answer: word })}
          >
            {verdict === 'disagree' ? 'Answer' : 'Correct to'} {word}
          </Button>
        ))}
    </Row>
  );
}
