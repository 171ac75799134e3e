import { useQuery } from '@tanstack/react-query';
import { Rows3, User, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CasePageLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Rows } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { conceptName, count } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { LIMITS } from '@/server/limits';

export interface PickedCase {
  readonly concept: string;
  readonly instance: string;
}

interface CasePickerProps {
  label: string;
  /** Searches the cases of this concept alone. */
  concept?: string;
  onPick: (picked: PickedCase) => void;
  /** If it is given, members are found by their names too. */
  onPickMember?: (member: string) => void;
  className?: string;
}

const TYPING_PAUSE_MS = 250;

function Option({
  icon: Icon,
  onClick,
  children,
}: {
  icon: typeof User;
  onClick: () => void;
  children: ReactNode;
}) {
  return (
    <li>
      <button
        type="button"
        onClick={onClick}
        className="flex w-full items-center gap-2.5 px-3 py-2 text-left -outline-offset-2 hover:bg-sunken/60"
      >
        <Icon aria-hidden className="size-4 shrink-0 text-muted" />
        <span className="min-w-0 truncate">{children}</span>
      </button>
    </li>
  );
}

/** Finds a case by its id or by any of its values. */
export function CasePicker({ label, concept, onPick, onPickMember, className }: CasePickerProps) {
  const { scope, people } = useWorkspace();
  const [typed, setTyped] = useState('');
  const search = useDebounced(typed.trim(), TYPING_PAUSE_MS);
  const { data, error } = useQuery(
    useTRPC().history.findCases.queryOptions(
      { ...scope, search, concept },
      { enabled: search !== '', meta: { live: false } },
    ),
  );
  const isShown = search !== '' && search === typed.trim();
  const members = onPickMember
    ? people.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()))
    : [];
  const pick = (choose: () => void) => () => {
    setTyped('');
    choose();
  };
  return (
    <div className={className}>
      <Input
        type="search"
        label={label}
        placeholder={
          onPickMember ? 'A name, a case’s id or any of its values' : 'Its id or any of its values'
        }
        maxLength={LIMITS.searchLength}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      {isShown && (
        <div className="mt-2 space-y-2">
          <ErrorNote error={error} />
          <Rows aria-label="Matches" className="empty:hidden">
            {members.map(({ id, name, role }) => (
              <Option key={id} icon={User} onClick={pick(() => onPickMember?.(id))}>
                <span className="font-medium">{name}</span>{' '}
                <span className="text-muted">{role}</span>
              </Option>
            ))}
            {data?.items.map(({ name, values, ...picked }) => (
              <Option
                key={picked.concept + picked.instance}
                icon={Rows3}
                onClick={pick(() => onPick(picked))}
              >
                <span className="font-medium">{name}</span>{' '}
                <span className="text-muted">
                  {[!concept && conceptName(picked.concept), values].filter(Boolean).join(' · ')}
                </span>
              </Option>
            ))}
          </Rows>
          <p role="status" className="text-xs text-muted">
            {!data && !error && 'Searching…'}
            {data?.items.length === 0 &&
              members.length === 0 &&
              `No case${onPickMember ? ' or member' : ''} matches “${search}”.`}
            {data &&
              data.more > 0 &&
              `${count(data.more, 'more case matches', 'more cases match')}. Type more to narrow them down.`}
          </p>
        </div>
      )}
    </div>
  );
}

/** The case that was picked, by its name, with the way to drop it. */
export function PickedCaseLine({ picked, onClear }: { picked: PickedCase; onClear: () => void }) {
  const { scope } = useWorkspace();
  const name = useQuery(useTRPC().history.nameCase.queryOptions({ ...scope, ...picked })).data;
  return (
    <p className="flex flex-wrap items-center gap-x-2">
      <span>
        The case{' '}
        <CasePageLink {...picked} className="font-semibold">
          {name ?? '…'}
        </CasePageLink>{' '}
        of “{conceptName(picked.concept)}”
      </span>
      <Button tone="ghost" size="small" icon={X} onClick={onClear}>
        Clear the case
      </Button>
    </p>
  );
}
