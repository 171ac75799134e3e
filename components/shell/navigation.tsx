import { useQuery } from '@tanstack/react-query';
import {
  BookOpen,
  Gavel,
  GitPullRequest,
  History,
  House,
  Library,
  Lightbulb,
  ListChecks,
  type LucideIcon,
  MessageCircleQuestion,
  Settings,
  Table2,
} from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { number } from '@/components/ui/format';
import { useTRPC } from './trpc';
import { useWorkspace } from './workspace';

/** In the order of the loop, and then what it stands on. */
const GROUPS: readonly (readonly [page: string, label: string, icon: LucideIcon])[][] = [
  [['', 'Home', House]],
  [
    ['/cases', 'Cases', Table2],
    ['/ask', 'Ask', MessageCircleQuestion],
    ['/classify', 'Classify', ListChecks],
    ['/inquiries', 'Inquiries', Lightbulb],
    ['/review', 'Review', GitPullRequest],
    ['/rules', 'Rules', BookOpen],
    ['/decide', 'Decide', Gavel],
  ],
  [
    ['/knowledge', 'Knowledge', Library],
    ['/history', 'History', History],
    ['/settings', 'Settings', Settings],
  ],
];

export function Navigation({ onNavigate }: { onNavigate: () => void }) {
  const { scope, path } = useWorkspace();
  const waiting = useQuery(useTRPC().workspaces.waiting.queryOptions(scope)).data ?? [];
  const section = usePathname().split('/')[3];
  const waitingAt = (page: string) =>
    waiting
      .filter(({ link }) => page && link.startsWith(page))
      .reduce((sum, item) => sum + item.count, 0);
  return (
    <nav aria-label="Workspace" className="space-y-4">
      {GROUPS.map((group, index) => (
        <ul key={index} className="space-y-0.5">
          {group.map(([page, label, Icon]) => (
            <li key={page}>
              <Link
                href={path(page)}
                onClick={onNavigate}
                aria-current={page === (section ? `/${section}` : '') ? 'page' : undefined}
                className="flex min-h-10 items-center gap-2.5 rounded-md px-2 font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-accent md:min-h-8"
              >
                <Icon aria-hidden className="size-4" />
                {label}
                {waitingAt(page) > 0 && (
                  <span
                    aria-hidden
                    className="ml-auto rounded-full bg-accent px-1.5 text-xs text-on-accent tabular-nums"
                  >
                    {number(waitingAt(page))}
                  </span>
                )}
              </Link>
            </li>
          ))}
        </ul>
      ))}
    </nav>
  );
}
