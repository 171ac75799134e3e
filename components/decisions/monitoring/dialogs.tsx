import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice, Form, Input } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { readUpload } from '../deciding/read-upload';

interface DialogProps {
  concept: string;
  onClose: () => void;
}

export function SpotChecksDialog({ concept, share, onClose }: DialogProps & { share: number }) {
  const [typed, setTyped] = useState(String(Number((share * 100).toPrecision(6))));
  const save = useCommand(useTRPC().monitoring.setSpotChecks.mutationOptions(), {
    inlineError: true,
    onSuccess: onClose,
  });
  return (
    <Dialog
      title="Spot checks"
      lead="A share of the cases that the rules decide also goes to the queue. The team answers them without seeing the outcome."
      onClose={onClose}
    >
      <Form onSubmit={() => save.mutate({ concept, share: Number(typed) / 100 })}>
        <Input
          label="Percentage of decisions to check"
          hint="0 turns them off. About 100 answers measure accuracy to within 10 points."
          type="number"
          required
          min={0}
          max={100}
          step="any"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <ErrorNote error={save.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={save.isPending}>
            Save
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

export function ReportDialog({ concept, onClose }: DialogProps) {
  const [file, setFile] = useState<File>();
  const [asLabels, setAsLabels] = useState(false);
  const [unread, setUnread] = useState<Error>();
  const report = useCommand(useTRPC().monitoring.reportFile.mutationOptions(), {
    inlineError: true,
    onSuccess({ reported }) {
      toast.success(`Recorded ${count(reported, 'true outcome')}.`);
      onClose();
    },
  });
  function submit() {
    setUnread(undefined);
    if (file)
      readUpload(file).then((upload) => report.mutate({ concept, asLabels, ...upload }), setUnread);
  }
  return (
    <Dialog
      title="Report true outcomes"
      lead="Say what really became of cases that were decided earlier."
      onClose={onClose}
    >
      <Form onSubmit={submit}>
        <Input
          type="file"
          required
          accept=".csv,.tsv,.txt,.xlsx"
          label="A CSV or XLSX file of outcomes"
          hint="It needs a column “True outcome”, and either the cases’ ids or a column “Decision number”."
          onChange={({ target }) => setFile(target.files?.[0])}
        />
        <Choice
          label="Also use them as labels"
          hint="Their cases join the team’s, so that new rules can be learned from them."
          checked={asLabels}
          onChange={(event) => setAsLabels(event.target.checked)}
        />
        <ErrorNote error={unread ?? report.error} />
        <Actions>
          <Button type="submit" tone="primary" busy={report.isPending}>
            Record the outcomes
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}
