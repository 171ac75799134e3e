import { Ellipsis, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Menu } from 'radix-ui';
import { useRef } from 'react';
import { buttonClass } from '@/components/ui/button';

interface RowAction {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly run: () => void;
}

export function RowMenu({
  row,
  actions,
}: {
  row: number;
  actions: readonly (RowAction | false)[];
}) {
  // An action waits until the menu has given the focus back, so that it can move the focus itself.
  const chosen = useRef<RowAction>(undefined);
  return (
    <Menu.Root modal={false}>
      <Menu.Trigger
        aria-label={`Actions for row ${row}`}
        className={buttonClass({ tone: 'ghost', size: 'small' }, '-my-1')}
      >
        <Ellipsis aria-hidden className="size-4" />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Content
          align="end"
          collisionPadding={8}
          className="z-30 min-w-52 rounded-lg border bg-surface p-1 shadow-float"
          onCloseAutoFocus={() => {
            chosen.current?.run();
            chosen.current = undefined;
          }}
        >
          {actions.map(
            (action) =>
              action && (
                <Menu.Item
                  key={action.label}
                  onSelect={() => (chosen.current = action)}
                  className="flex min-h-8 cursor-pointer items-center gap-2 rounded-md px-2 outline-none data-highlighted:bg-sunken"
                >
                  <action.icon aria-hidden className="size-4 text-muted" />
                  {action.label}
                </Menu.Item>
              ),
          )}
        </Menu.Content>
      </Menu.Portal>
    </Menu.Root>
  );
}
