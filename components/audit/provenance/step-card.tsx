import clsx from 'clsx';
import {
  CircleCheck,
  FileText,
  GitPullRequest,
  Lightbulb,
  ListChecks,
  MessageCircleQuestion,
  Scale,
  Tag,
  Upload,
} from 'lucide-react';
import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';
import type { TraceStep } from './layout';

const ICONS = {
  upload: Upload,
  source: FileText,
  query: MessageCircleQuestion,
  verdicts: Scale,
  answers: ListChecks,
  run: Lightbulb,
  revision: GitPullRequest,
  approval: CircleCheck,
  release: Tag,
};

/** One step on the way to a rule, and who took it. It fills the box that it is put in. */
export function StepCard({ step: { kind, title, by, link } }: { step: TraceStep }) {
  const { path, nameOf } = useWorkspace();
  const Icon = ICONS[kind];
  const look = clsx(
    'pointer-events-auto flex size-full items-center gap-2.5 rounded-lg border px-3',
    kind === 'release' ? 'border-accent bg-accent-soft' : 'border-line-strong bg-surface',
  );
  const content = (
    <>
      <Icon aria-hidden className="size-4 shrink-0 text-accent" />
      <span className="min-w-0 text-xs" title={title}>
        <span className="block truncate font-semibold">{title}</span>
        {by && <span className="block truncate text-muted">{nameOf(by)}</span>}
      </span>
    </>
  );
  return link ? (
    <Link href={path(link)} className={clsx(look, 'hover:border-accent')}>
      {content}
    </Link>
  ) : (
    <div className={look}>{content}</div>
  );
}
