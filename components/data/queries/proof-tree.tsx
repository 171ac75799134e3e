'use client';
import clsx from 'clsx';
import { Braces, Check, ChevronRight } from 'lucide-react';
import Link from 'next/link';
import { useState } from 'react';
import { PlaceLink } from '@/components/data/knowledge/place-link';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { count } from '@/components/ui/format';
import { RuleLine, SentenceText } from '@/components/ui/sentence';
import type { ProofSentence } from '@/server/model/wording/proof-sentences';

const LEAVES = {
  fact: 'a fact',
  builtin: 'worked out',
  negation: 'nothing shows otherwise',
  rule: 'by a rule',
  query: '',
};

interface Display {
  prolog: boolean;
  /** Steps this deep, and deeper, start closed. */
  openTo: number;
}

function Origin({ step: { kind, promoted, place } }: { step: ProofSentence }) {
  const { path } = useWorkspace();
  return (
    <span className="ml-2 text-xs text-muted">
      {' '}
      {promoted ? (
        <Link className="link" href={path(`/rules/${promoted}`)}>
          by promoted rule {promoted}
        </Link>
      ) : (
        LEAVES[kind]
      )}
      {place && (
        <>
          {' · '}
          <PlaceLink place={place} />
        </>
      )}
    </span>
  );
}

function Step({ step, depth, display }: { step: ProofSentence; depth: number; display: Display }) {
  const [open, setOpen] = useState(depth < display.openTo);
  const { rule, children, omitted } = step;
  const text = display.prolog ? (
    <code className="font-mono text-xs">{step.goal}</code>
  ) : (
    <SentenceText sentence={step.sentence} />
  );
  if (children.length === 0 && omitted === 0) {
    return (
      <li className="flex gap-1.5">
        <Check aria-hidden className="mt-1 size-4 shrink-0 text-good" />
        <span className="min-w-0">
          {text}
          <Origin step={step} />
        </span>
      </li>
    );
  }
  return (
    <li>
      <button
        type="button"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
        className="inline-flex max-w-full gap-1.5 rounded text-left align-top"
      >
        <ChevronRight
          aria-hidden
          className={clsx(
            'mt-1 size-4 shrink-0 text-muted transition-transform',
            open && 'rotate-90',
          )}
        />
        <span className="min-w-0">{text}</span>
      </button>
      <Origin step={step} />
      {open && (
        <div className="mt-1 ml-2 space-y-1 border-l pl-2 sm:pl-3.5">
          {rule && (
            <p className="text-xs text-muted">
              {display.prolog ? (
                <code className="font-mono">{rule.clause}</code>
              ) : (
                <RuleLine rule={rule} />
              )}
            </p>
          )}
          <ul className="space-y-1">
            {children.map((child, index) => (
              <Step key={index} step={child} depth={depth + 1} display={display} />
            ))}
            {omitted > 0 && (
              <li className="text-muted">{count(omitted, 'more step')}, too many to show</li>
            )}
          </ul>
        </div>
      )}
    </li>
  );
}

/** A proof in sentences. Each step opens to show its rule and what that rests on. */
export function ProofTree({ proof, open = false }: { proof: ProofSentence; open?: boolean }) {
  const [prolog, setProlog] = useState(false);
  const [all, setAll] = useState(open);
  const nested = proof.children.some(({ children }) => children.length > 0);
  return (
    <div className="flex items-start gap-2 rounded-md border bg-page p-3 leading-6 max-sm:flex-col-reverse">
      <ul key={String(all)} aria-label="Proof" className="w-full min-w-0 flex-1">
        <Step step={proof} depth={0} display={{ prolog, openTo: all ? Infinity : 1 }} />
      </ul>
      <div className="flex print:hidden">
        {nested && (
          <Button tone="ghost" size="small" onClick={() => setAll(!all)}>
            {all ? 'Close all' : 'Open all'}
          </Button>
        )}
        <Button
          tone="ghost"
          size="small"
          icon={Braces}
          aria-pressed={prolog}
          onClick={() => setProlog(!prolog)}
        >
          Prolog
        </Button>
      </div>
    </div>
  );
}
