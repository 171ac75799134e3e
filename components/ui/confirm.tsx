import type { ReactNode } from 'react';
import { Button } from './button';
import { Actions, Dialog } from './dialog';
import { ErrorNote, type Failure } from './notice';

interface ConfirmProps {
  title: string;
  /** The words on the button that goes ahead. */
  action: string;
  /** Left out where nothing is sent to the server. */
  request?: { readonly isPending: boolean; readonly error: Failure | null };
  onConfirm: () => void;
  onClose: () => void;
  /** What will follow. */
  children: ReactNode;
}

/** Asks before something that cannot be undone. The focus starts on Cancel. */
export function Confirm({ title, action, request, onConfirm, onClose, children }: ConfirmProps) {
  return (
    <Dialog title={title} lead={children} onClose={onClose}>
      <ErrorNote error={request?.error} />
      <Actions>
        <Button onClick={onClose}>Cancel</Button>
        <Button tone="bad" busy={request?.isPending} onClick={onConfirm}>
          {action}
        </Button>
      </Actions>
    </Dialog>
  );
}
