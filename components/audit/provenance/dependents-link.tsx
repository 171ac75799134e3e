import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';

/** From a fact or a labelled case to the rules that rest on it, with no Prolog to type. */
export function DependentsLink({ goal }: { goal: string }) {
  const { path, can, release } = useWorkspace();
  if (release === 0 || !can('audit')) return null;
  return (
    <Link
      className="link block w-fit text-xs leading-6"
      href={path(`/rules/dependents?goal=${encodeURIComponent(goal)}`)}
    >
      Rules that rest on it
    </Link>
  );
}
