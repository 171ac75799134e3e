import { ShieldCheck } from 'lucide-react';
import { useState } from 'react';
import { useTRPCClient } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Choice, FileInput, Form, Textarea } from '@/components/ui/field';
import { ErrorNote, Notice } from '@/components/ui/notice';

/** A checkpoint is about 150 bytes, so a larger file is something else, such as the audit file. */
const LARGEST_FILE = 100_000;

interface Request {
  readonly checkpoints: string;
  readonly relearn: boolean;
}

export function VerifyForm() {
  const client = useTRPCClient();
  const { id: workspace } = useWorkspace();
  const [request, setRequest] = useState<Request>({ checkpoints: '', relearn: true });
  const [problem, setProblem] = useState<string>();
  const check = useRequest({
    mutationFn: (asked: Request) => client.audit.verify.query({ workspace, ...asked }),
  });
  function change(fields: Partial<Request>) {
    setProblem(undefined);
    setRequest({ ...request, ...fields });
  }
  async function read(file: File) {
    if (file.size <= LARGEST_FILE) return change({ checkpoints: (await file.text()).trim() });
    change({});
    setProblem(
      `${file.name} is too large to be a checkpoint. Choose the small file that was saved from this page.`,
    );
  }
  // A verdict is about what was sent, so it is shown only while the form still holds just that.
  const { data, error } = check.variables === request ? check : { data: undefined, error: null };
  const [verdict, ...details] = data?.report ?? [];
  return (
    <Section
      title="Verify the log"
      lead="Checks every hash, replays the releases, and checks that each had its approvals."
    >
      <Card>
        <Form onSubmit={() => check.mutate(request)}>
          <Textarea
            code
            rows={2}
            label="Saved checkpoints"
            hint="Paste any that you kept, one to a line."
            value={request.checkpoints}
            onChange={({ target }) => change({ checkpoints: target.value })}
          />
          <FileInput label="Or open a checkpoint’s file" onChoose={read} />
          <Choice
            label="Run each learner again, and compare its rules"
            checked={request.relearn}
            onChange={({ target }) => change({ relearn: target.checked })}
          />
          <Button type="submit" tone="primary" icon={ShieldCheck} busy={check.isPending}>
            Verify
          </Button>
          <ErrorNote error={problem ? { message: problem } : error} />
          {data && (
            <Notice tone={data.verified ? 'good' : data.checked ? 'bad' : 'warn'} title={verdict}>
              {details.map((line) => (
                <p key={line}>{line}</p>
              ))}
            </Notice>
          )}
        </Form>
      </Card>
    </Section>
  );
}
