import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Check, CircleAlert, Info } from 'lucide-react';
import { useState } from 'react';
import { OutcomeBadge } from '@/components/review/releases/outcome';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Select, Textarea } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import { useDebounced } from '@/components/ui/use-debounced';
import type { Outputs } from '@/server/api/root';
import { quoteValue } from '@/server/formats/policy/test-text';
import type { ComparedTables } from './types';

export type ReadPolicy = Outputs['decisionTable']['readPolicy'];
type Line = ReadPolicy['lines'][number];
type Table = Pick<ComparedTables, 'columns' | 'outcomes'>;

const TYPING_PAUSE_MS = 300;

/** An example in the team's own columns and outcomes. */
function writeExample({ columns, outcomes }: Table): string {
  const amount = columns.find(({ type, extremes }) => type === 'number' && extremes);
  const category = columns.find(({ type, choices }) => type === 'category' && choices.length > 0);
  const words = columns.find(({ type }) => type === 'text');
  const conditions = [
    amount && `${amount.name} is over ${amount.extremes![0]}`,
    category && `${category.name} is ${quoteValue(category.choices[0]!, category)}`,
    words && `${words.name} mentions refund`,
  ].filter(Boolean);
  const example = conditions.slice(0, 2).join(' and ') || `${columns[0]?.name} is missing`;
  return `If ${example} then ${outcomes[0]!.name}\nOtherwise ${outcomes[1]!.name}`;
}

interface PolicyDialogProps {
  concept: string;
  table: Table;
  hasRows: boolean;
  text: string;
  onType: (text: string) => void;
  onUse: (policy: ReadPolicy, replaces: boolean) => void;
  onClose: () => void;
}

export function PolicyDialog({
  concept,
  table,
  hasRows,
  text,
  onType,
  onUse,
  onClose,
}: PolicyDialogProps) {
  const { scope } = useWorkspace();
  const [meanings, setMeanings] = useState<{ words: string; outcome: string }[]>([]);
  const [replaces, setReplaces] = useState(false);
  const settled = useDebounced(text, TYPING_PAUSE_MS);
  const query = useQuery(
    useTRPC().decisionTable.readPolicy.queryOptions(
      { ...scope, concept, text: settled, meanings },
      { meta: { live: false }, placeholderData: keepPreviousData },
    ),
  );
  const isBehind = settled !== text || query.isFetching;
  const lines = query.data?.lines ?? [];
  const rules = lines.filter(({ row }) => row).length;
  const problems = lines.filter(({ problem }) => problem).length;
  const unknown = [
    ...meanings.map(({ words }) => words),
    ...lines.flatMap(({ unknownOutcome }) => unknownOutcome ?? []),
  ];
  function explainWords(words: string, outcome: string) {
    const others = meanings.filter((one) => one.words !== words);
    setMeanings(outcome ? [...others, { words, outcome }] : others);
  }
  return (
    <Dialog
      wide
      title="Type or paste a policy"
      lead="Write one rule on each line, or paste cells from a spreadsheet with their row of headings. The first rule that fits a case decides it."
      onClose={onClose}
    >
      <Textarea
        autoFocus
        label="The policy"
        rows={7}
        placeholder={writeExample(table)}
        hint="To name a rule, start its line with the name and a colon. To say why, end it with “because …”."
        value={text}
        onChange={({ target }) => onType(target.value)}
      />
      <ErrorNote error={query.error} />
      {unknown.length > 0 && (
        <div className="grid gap-3 sm:grid-cols-2">
          {[...new Set(unknown)].sort().map((words) => (
            <Select
              key={words}
              label={`“${words}” means`}
              value={meanings.find((one) => one.words === words)?.outcome ?? ''}
              onChange={({ target }) => explainWords(words, target.value)}
            >
              <option value="">Choose an outcome…</option>
              {table.outcomes.map(({ outcome, name }) => (
                <option key={outcome} value={outcome}>
                  {name}
                </option>
              ))}
            </Select>
          ))}
        </div>
      )}
      {lines.length > 0 && (
        <Rows aria-label="How each line was read" aria-busy={isBehind}>
          {lines.map((line, at) => (
            <ReadLine key={at} {...line} />
          ))}
        </Rows>
      )}
      {problems > 0 && rules > 0 && (
        <Notice tone="warn">
          {count(problems, 'line')} {problems === 1 ? 'is' : 'are'} not understood. If you go on,
          the cases meant there fall to the rules below.
        </Notice>
      )}
      {hasRows && (
        <Choice
          label="Replace the rows that the table has now"
          hint="Locked rules stay. Otherwise the new rows are added at the end."
          checked={replaces}
          onChange={({ target }) => setReplaces(target.checked)}
        />
      )}
      <Actions>
        <Button tone="ghost" onClick={onClose}>
          Cancel
        </Button>
        <Button
          tone={problems > 0 ? 'plain' : 'primary'}
          disabled={rules === 0 || isBehind}
          onClick={() => onUse(query.data!, replaces)}
        >
          {problems > 0 ? 'Use only' : 'Use'}{' '}
          {rules === 1 ? 'this rule' : `these ${rules > 0 ? count(rules, 'rule') : 'rules'}`}
        </Button>
      </Actions>
    </Dialog>
  );
}

function ReadLine({ line, text, row, problem, notes }: Line) {
  const Icon = problem ? CircleAlert : row ? Check : Info;
  return (
    <Row className={`flex items-start gap-2.5 py-2 ${problem ? 'bg-bad-soft' : ''}`}>
      <Icon
        aria-hidden
        className={`mt-0.5 size-4 shrink-0 ${problem ? 'text-bad' : 'text-good'}`}
      />
      <span className="w-12 shrink-0 pt-0.5 text-xs text-muted">Line {line} </span>
      <div className="min-w-0 flex-1 leading-relaxed">
        {row ? (
          <p>
            {row.name && <span className="font-medium">{row.name}: </span>}
            {row.rule.conditions.map((condition, at) => (
              <span key={at}>
                {at === 0 ? 'If ' : ' and '}
                <SentenceText sentence={condition} />
              </span>
            ))}
            {row.rule.conditions.length > 0 ? ' then ' : 'Otherwise '}
            <OutcomeBadge outcome={row.outcome!} />
            {row.rationale && <span className="text-muted"> because {row.rationale}</span>}
          </p>
        ) : (
          <p className="line-clamp-3">{problem ? text : `Headings: ${text}`}</p>
        )}
        {problem && <p className="font-medium text-bad">Not understood. {problem}</p>}
        {notes.map((note) => (
          <p key={note} className="text-xs text-warn">
            {note}
          </p>
        ))}
      </div>
    </Row>
  );
}
