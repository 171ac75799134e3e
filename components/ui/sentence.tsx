'use client';
import clsx from 'clsx';
import { Braces } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { RuleSentence, Sentence } from '@/server/model/wording/sentence';
import { Button } from './button';
import { Code } from './code';

const PARTS = {
  words: undefined,
  variable: 'rounded bg-variable-soft px-1 font-medium text-variable',
  constant: 'font-semibold',
};

export function SentenceText({ sentence }: { sentence: Sentence }) {
  return (
    <span>
      {sentence.map(({ kind, text }, index) => (
        <span key={index} className={PARTS[kind]}>
          {text}
        </span>
      ))}
    </span>
  );
}

/** A rule on one line, for lists. */
export function RuleLine({ rule, joiner = 'if' }: { rule: RuleSentence; joiner?: string }) {
  return (
    <span className="leading-relaxed">
      <SentenceText sentence={rule.conclusion} />
      {rule.conditions.map((condition, index) => (
        <span key={index}>
          <span className="text-muted">{index === 0 ? ` ${joiner} ` : ' and '}</span>
          <SentenceText sentence={condition} />
        </span>
      ))}
    </span>
  );
}

interface RuleViewProps {
  rule: RuleSentence;
  /** Something to show beside a condition, such as its origin or a button that drops it. */
  aside?: (condition: number) => ReactNode;
  /** The word before the first condition. A solution's is "because". */
  joiner?: string;
  large?: boolean;
}

/** A rule as sentences, one condition to a line, with its Prolog one click away. */
export function RuleView({ rule, aside, joiner = 'if', large }: RuleViewProps) {
  const [showClause, setShowClause] = useState(false);
  const { conditions } = rule;
  return (
    <div className={clsx('min-w-0 space-y-1.5 leading-relaxed', large && 'text-base')}>
      <div className="flex items-start justify-between gap-2">
        <p className="min-w-0 font-medium">
          <SentenceText sentence={rule.conclusion} />
        </p>
        <Button
          tone="ghost"
          size="small"
          icon={Braces}
          className="-my-0.5 print:hidden"
          aria-expanded={showClause}
          onClick={() => setShowClause(!showClause)}
        >
          <span className="max-sm:sr-only">Prolog</span>
        </Button>
      </div>
      {conditions.length > 0 && (
        <ul className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-2.5 gap-y-1 border-l-2 pl-3">
          {conditions.map((condition, index) => (
            <li key={index} className="col-span-2 grid grid-cols-subgrid items-baseline">
              <span className="text-right text-muted">{index === 0 ? joiner : 'and'} </span>
              <span className="flex flex-wrap items-center gap-x-2">
                <SentenceText sentence={condition} />
                {aside?.(index)}
              </span>
            </li>
          ))}
        </ul>
      )}
      {showClause && <Code>{rule.clause}</Code>}
    </div>
  );
}
