import { useQuery } from '@tanstack/react-query';
import clsx from 'clsx';
import {
  BookOpen,
  ChevronDown,
  ChevronRight,
  Database,
  Gavel,
  GitPullRequest,
  History,
  House,
  ListChecks,
  type LucideIcon,
  MessageCircleQuestion,
  Settings,
  Sparkles,
  Table2,
} from 'lucide-react';
import Link from 'next/link';
import { useId } from 'react';
import { capitalised, conceptName, number } from '@/components/ui/format';
import { useTRPC } from './trpc';
import { useCurrentConcept, usePage } from './use-current-concept';
import { addConcept, useOutline } from './use-outline';
import { useWorkspace } from './workspace';

/** The pages about one concept, in the order in which a team comes to them. */
const STEPS: readonly (readonly [page: string, label: string, icon: LucideIcon])[] = [
  ['/cases', 'Cases', Table2],
  ['/classify', 'Classify', ListChecks],
  ['/inquiries', 'Learn', Sparkles],
  ['/review', 'Review', GitPullRequest],
  ['/rules', 'Rules', BookOpen],
  ['/decide', 'Decide', Gavel],
];

export function Navigation({ onNavigate }: { onNavigate: () => void }) {
  const outline = useOutline();
  const section = /^\/[^/]*/.exec(usePage())?.[0] ?? '';
  const entry = (page: string, label: string, icon: LucideIcon) => (
    <li>
      <NavigationLink page={page} label={label} icon={icon} isCurrent={page === section} />
    </li>
  );
  return (
    <nav
      aria-label="Workspace"
      className="space-y-5"
      onClick={({ target }) => (target as Element).closest('a') && onNavigate()}
    >
      <ul className="space-y-0.5">{entry('', 'Home', House)}</ul>
      {outline && <Concepts concepts={outline.concepts} section={section} />}
      <ul className={clsx('space-y-0.5', !outline && 'invisible')}>
        {entry('/knowledge', 'Data', Database)}
        {(outline?.usesProlog || section === '/ask') && entry('/ask', 'Ask', MessageCircleQuestion)}
        {entry('/history', 'History', History)}
        {entry('/settings', 'Settings', Settings)}
      </ul>
    </nav>
  );
}

/** Each concept links to its overview, and the current one has its steps under it. */
function Concepts({ concepts, section }: { concepts: readonly string[]; section: string }) {
  const { scope } = useWorkspace();
  const headingId = useId();
  const current = useCurrentConcept(concepts);
  const waiting = useQuery(useTRPC().workspaces.waiting.queryOptions(scope)).data ?? [];
  // An item that names no concept, such as several proposals, is counted under whichever is unfolded.
  const listWaiting = (concept: string | undefined, page: string) =>
    waiting.filter(({ link }) => {
      const named = new URLSearchParams(link.split('?')[1]).get('concept');
      return link.startsWith(page) && (named ?? current) === concept;
    });
  const countWaiting = (concept: string | undefined, page: string) =>
    listWaiting(concept, page).reduce((sum, item) => sum + item.count, 0);
  // An inquiry's questions have a queue of their own, so Classify opens whichever queue has work.
  const queueWithWork = listWaiting(current, '/classify?')[0]?.link;

  const steps = (
    <ul className={clsx('space-y-0.5', current && 'mt-0.5 ml-4 border-l pl-1.5')}>
      {STEPS.map(([page, label, icon]) => (
        <li key={page}>
          <NavigationLink
            page={(page === '/classify' && queueWithWork) || addConcept(page, current)}
            label={label}
            icon={icon}
            isCurrent={page === section}
            waiting={countWaiting(current, page)}
          />
        </li>
      ))}
    </ul>
  );
  if (!current) return steps;
  return (
    <div>
      <p id={headingId} className="mb-1 px-2 text-xs font-medium text-muted">
        What you decide
      </p>
      <ul aria-labelledby={headingId} className="space-y-0.5">
        {concepts.map((concept) => (
          <li key={concept}>
            <NavigationLink
              page={addConcept('/overview', concept)}
              label={capitalised(conceptName(concept))}
              icon={concept === current ? ChevronDown : ChevronRight}
              isCurrent={concept === current && section === '/overview'}
              waiting={concept === current ? 0 : countWaiting(concept, '')}
              strong
            />
            {concept === current && steps}
          </li>
        ))}
      </ul>
    </div>
  );
}

interface NavigationLinkProps {
  page: string;
  label: string;
  icon: LucideIcon;
  isCurrent: boolean;
  /** How many things wait for the member there. */
  waiting?: number;
  strong?: boolean;
}

function NavigationLink({
  page,
  label,
  icon: Icon,
  isCurrent,
  waiting = 0,
  strong,
}: NavigationLinkProps) {
  return (
    <Link
      href={useWorkspace().path(page)}
      aria-current={isCurrent ? 'page' : undefined}
      className={clsx(
        'flex min-h-10 items-center gap-2.5 rounded-md px-2 font-medium hover:bg-sunken hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent md:min-h-8',
        strong ? 'text-ink' : 'text-muted',
      )}
    >
      <Icon aria-hidden className="size-4 shrink-0" />
      <span className="min-w-0 flex-1 py-1 leading-tight">{label}</span>
      {waiting > 0 && (
        <span aria-hidden className="text-xs font-semibold text-accent tabular-nums">
          {number(waiting)}
        </span>
      )}
    </Link>
  );
}
