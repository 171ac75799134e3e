import { Ellipsis } from 'lucide-react';
import { DropdownMenu as Menu } from 'radix-ui';
import { useRef } from 'react';
import { CasesLink } from '@/components/cases/links';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Badge } from '@/components/ui/badge';
import { Button, buttonClass } from '@/components/ui/button';
import { Row } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import { ExamplesDisclosure } from '../guidelines/examples';
import { Prose } from '../guidelines/prose';
import type { ShownClass } from '../guidelines/use-guidelines';
import type { ShownConcept } from '../labels/answers';

export type ClassAction = 'rename' | 'merge' | 'split' | 'retire' | 'describe';

const ITEM = 'cursor-pointer rounded px-2 py-1.5 outline-none data-highlighted:bg-sunken';

interface ClassRowProps {
  concept: ShownConcept;
  item: ShownClass;
  /** Set for an earlier version of the guidelines. */
  version?: number;
  /** How many cases have it as their label, if the member may know. */
  cases?: number;
  mayEdit: boolean;
  onAction: (action: ClassAction) => void;
}

export function ClassRow({ concept, item, version, cases, mayEdit, onAction }: ClassRowProps) {
  const { value, name, isRetired, description } = item;
  const earlier = version ? [] : concept.formerNames.filter(({ now }) => now === value);
  const query = { concept: concept.id, where: [makeFilter(COLUMN.label, 'is', name)] };
  return (
    <Row className="space-y-1 py-2">
      <div className="flex min-h-7 items-center gap-2">
        <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2">
          <h3 className="min-w-0 font-medium wrap-anywhere">{name}</h3>
          {isRetired && <Badge>Retired</Badge>}
          {cases !== undefined && (
            <CasesLink query={cases > 0 ? query : undefined} className="text-xs text-muted">
              {count(cases, 'case')}
            </CasesLink>
          )}
        </div>
        {mayEdit && (
          <Button
            tone="ghost"
            size="small"
            aria-label={`Describe ${name}`}
            onClick={() => onAction('describe')}
          >
            Describe
          </Button>
        )}
        {mayEdit && concept.hasClasses && <ChangeMenu {...{ item, onAction }} />}
      </div>
      {earlier.length > 0 && (
        <p className="text-xs wrap-anywhere text-muted">
          Earlier: {earlier.map((former) => former.name).join(', ')}
        </p>
      )}
      {description && <Prose text={description} />}
      <ExamplesDisclosure {...{ item, version }} />
    </Row>
  );
}

function ChangeMenu({ item, onAction }: Pick<ClassRowProps, 'item' | 'onAction'>) {
  const retire = useCommand(useTRPC().classes.retire.mutationOptions());
  const trigger = useRef<HTMLButtonElement>(null);
  const chosen = useRef<ClassAction>(undefined);
  const offer = (action: ClassAction, label: string) => (
    <Menu.Item className={ITEM} onSelect={() => (chosen.current = action)}>
      {label}
    </Menu.Item>
  );
  // A dialog gives the focus back to what had it, so it opens only once the menu has closed.
  function openChosen() {
    const action = chosen.current;
    chosen.current = undefined;
    trigger.current?.focus();
    if (action) onAction(action);
  }
  const restore = () => retire.mutate({ concept: item.concept, class: item.value, retired: false });
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger
        ref={trigger}
        aria-label={`Change ${item.name}`}
        className={buttonClass({ tone: 'ghost', size: 'small' })}
      >
        <Ellipsis aria-hidden className="size-4" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={(event) => {
            if (!chosen.current) return;
            event.preventDefault();
            openChosen();
          }}
          className="z-50 w-52 rounded-lg border bg-surface p-1 shadow-float"
        >
          {offer('rename', 'Rename…')}
          {offer('merge', 'Merge into another…')}
          {offer('split', 'Split…')}
          {item.isRetired ? (
            <Menu.Item className={ITEM} onSelect={restore}>
              Offer it again
            </Menu.Item>
          ) : (
            offer('retire', 'Retire…')
          )}
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
  );
}
