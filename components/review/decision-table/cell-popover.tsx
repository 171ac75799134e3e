import { Popover } from 'radix-ui';
import type { ReactNode } from 'react';

interface CellPopoverProps {
  label: string;
  onCancel: () => void;
  /** Called for a click elsewhere. As in a spreadsheet, that keeps what was typed. */
  onLeave: () => void;
  children: ReactNode;
}

/** For the field that has the focus at first. Taking it at once loses no key of a fast typist. */
export function focusAtOnce(field: HTMLElement | null) {
  field?.focus({ preventScroll: true });
}

/** An editor that lies over the cell in which it is rendered. */
export function CellPopover({ label, onCancel, onLeave, children }: CellPopoverProps) {
  return (
    <Popover.Root open>
      <Popover.Anchor className="absolute top-0 left-0" />
      <Popover.Portal>
        <Popover.Content
          aria-label={label}
          align="start"
          collisionPadding={8}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onEscapeKeyDown={onCancel}
          onPointerDownOutside={onLeave}
          className="z-30 max-h-(--radix-popover-content-available-height) w-88 max-w-[calc(100vw-1rem)] overflow-y-auto rounded-lg border border-accent bg-surface p-2.5 shadow-float"
        >
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
