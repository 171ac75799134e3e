'use client';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Confirm } from '@/components/ui/confirm';
import type { ShownInquiry } from './types';

export function CloseInquiry({ inquiry }: { inquiry: ShownInquiry }) {
  const [asking, setAsking] = useState(false);
  const close = useCommand(useTRPC().inquiries.close.mutationOptions(), {
    inlineError: true,
    onSuccess: () => setAsking(false),
  });
  return (
    <>
      <Button tone="ghost" onClick={() => setAsking(true)}>
        Close inquiry
      </Button>
      {asking && (
        <Confirm
          title={`Close inquiry ${inquiry.id}?`}
          action="Close inquiry"
          request={close}
          onConfirm={() => close.mutate({ inquiry: inquiry.id })}
          onClose={() => setAsking(false)}
        >
          It will ask and learn no more, and nobody will be able to propose its rules. Its answers
          and proposals are kept. A closed inquiry cannot be opened again.
        </Confirm>
      )}
    </>
  );
}
