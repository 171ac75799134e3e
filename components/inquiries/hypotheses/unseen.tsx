import { useState } from 'react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { SentenceText } from '@/components/ui/sentence';
import { plainSentence } from '@/server/model/wording/sentence';
import type { HypothesesPanelProps } from './types';

const LISTED_AT_FIRST = 8;
const VERDICTS = {
  yes: ['good', 'Yes'],
  no: ['bad', 'No'],
  disagree: ['warn', 'Rules disagree'],
} as const;

/** What the inquiry would say of cases that nobody has labelled. */
export function UnseenCases({ state: { unseen, unseenHidden, detail } }: HypothesesPanelProps) {
  const [search, setSearch] = useState('');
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
        {(showAll ? found : found.slice(0, LISTED_AT_FIRST)).map(({ text, sentence, verdict }) => (
          <Row key={text} className="flex items-center justify-between gap-4">
            <SentenceText sentence={sentence} />
            <Badge tone={VERDICTS[verdict][0]}>{VERDICTS[verdict][1]}</Badge>
          </Row>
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
