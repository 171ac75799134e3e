import { Button } from '@/components/ui/button';
import { Copyable } from '@/components/ui/code';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Time } from '@/components/ui/time';

interface LinkToSendProps {
  title: string;
  label: string;
  link: { readonly path: string; readonly expiresAt: string };
  lead?: string;
  onClose: () => void;
}

/** Hands over a single-use link. The server keeps only its hash, so it cannot be shown again. */
export function LinkToSend({
  title,
  label,
  link,
  lead = 'It works once, and is shown only now.',
  onClose,
}: LinkToSendProps) {
  return (
    <Dialog title={title} lead={lead} onClose={onClose}>
      <Copyable label={label} text={location.origin + link.path} />
      <p className="text-muted">
        It expires on <Time value={link.expiresAt} />.
      </p>
      <Actions>
        <Button onClick={onClose}>Done</Button>
      </Actions>
    </Dialog>
  );
}
