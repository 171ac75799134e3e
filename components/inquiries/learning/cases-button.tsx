'use client';
import { useInfiniteQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { count } from '@/components/ui/format';
import { BY_CURSOR, Loaded, ShowMore } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import type { Inputs } from '@/server/api/root';

interface CasesProps {
  inquiry: number;
  list: Inputs['learning']['cases']['list'];
  /** The index of the rule or finding whose cases are listed. */
  index?: number;
}

interface CasesButtonProps extends CasesProps {
  title: string;
  tone?: 'bad';
  children: ReactNode;
}

/** A count that opens the cases behind it. */
export function CasesButton({ title, tone, children, ...cases }: CasesButtonProps) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button
        type="button"
        aria-haspopup="dialog"
        className={clsx(
          'min-h-6 rounded text-left font-medium hover:underline',
          tone === 'bad' ? 'text-bad' : 'text-accent',
        )}
        onClick={() => setOpen(true)}
      >
        {children}
      </button>
      {open && (
        <Dialog
          wide
          title={title}
          lead="With their labels as they stood when the rules were learned."
          onClose={() => setOpen(false)}
        >
          <Cases {...cases} />
        </Dialog>
      )}
    </>
  );
}

function Cases(cases: CasesProps) {
  const { scope, path } = useWorkspace();
  const query = useInfiniteQuery(
    useTRPC().learning.cases.infiniteQueryOptions(
      { ...scope, ...cases, limit: 25 },
      { ...BY_CURSOR, meta: { live: false }, gcTime: 0 },
    ),
  );
  return (
    <Loaded query={query}>
      {({ pages }) => {
        const items = pages.flatMap((page) => page.items);
        const hidden = pages.reduce((sum, page) => sum + page.hidden, 0);
        return (
          <>
            {items.length > 0 && (
              <Rows>
                {items.map(({ text, label, sentence, goal }) => (
                  <Row key={text} className="flex items-center justify-between gap-3 py-2">
                    <Link
                      href={path(`/ask?goal=${encodeURIComponent(goal)}`)}
                      className="min-w-0 hover:underline"
                    >
                      <SentenceText sentence={sentence} />
                    </Link>
                    <Badge>labelled {label}</Badge>
                  </Row>
                ))}
              </Rows>
            )}
            {items.length + hidden === 0 && <p className="text-muted">There are none.</p>}
            {hidden > 0 && (
              <Notice tone="neutral">
                {count(hidden, 'case is', 'cases are')} hidden, so that your own answers stay
                independent.
              </Notice>
            )}
            <ShowMore query={query} />
          </>
        );
      }}
    </Loaded>
  );
}
