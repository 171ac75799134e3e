'use client';
import { Lock, LockOpen } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';

export function LockedBadge() {
  return (
    <Badge tone="accent">
      <Lock aria-hidden className="size-3" /> Locked
    </Badge>
  );
}

interface LockButtonProps {
  rule: number;
  locked: boolean;
  /** For a row of the decision table, which has room for an icon only. */
  isCompact?: boolean;
}

/** Only those who review may lock or unlock a rule, so others see no button. */
export function LockButton({ rule, locked, isCompact }: LockButtonProps) {
  const { can } = useWorkspace();
  const lock = useCommand(useTRPC().rules.lock.mutationOptions());
  if (!can('review')) return null;
  const action = locked ? 'Unlock' : 'Lock';
  return (
    <Button
      {...(isCompact && ({ size: 'small', tone: 'ghost', className: '-my-1' } as const))}
      // An icon alone is read as the rule's state, and one beside a word as the action.
      icon={locked === !isCompact ? LockOpen : Lock}
      aria-label={`${action} rule ${rule}`}
      title="Learning leaves a locked rule alone, and no proposal can edit or retire it."
      busy={lock.isPending}
      onClick={() => lock.mutate({ rule, locked: !locked })}
    >
      {!isCompact && action}
    </Button>
  );
}
