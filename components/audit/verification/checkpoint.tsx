import { Download } from 'lucide-react';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, DownloadLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Code, Copyable } from '@/components/ui/code';
import { number } from '@/components/ui/format';
import { saveFile } from '@/components/ui/save-file';
import type { Checkpoint } from '@/server/formats/audit-file';
import { nameCheckpointFile, writeVerifyCommand } from '@/server/workspace/verification/file-names';

function saveCheckpoint(checkpoint: Checkpoint): void {
  const content = new Blob([`${JSON.stringify(checkpoint)}\n`], { type: 'application/json' });
  saveFile(nameCheckpointFile(checkpoint.position), content);
}

interface CheckpointProps {
  checkpoint: Checkpoint;
  /** Called when a file is taken whose name holds the checkpoint's position. */
  onTake?: () => void;
}

export function CheckpointCard({ checkpoint, onTake }: CheckpointProps) {
  return (
    <Section
      title="A checkpoint to keep"
      lead={`Save it outside Precedent. Against it, any later change to the first ${number(checkpoint.position)} events will show.`}
    >
      <Card className="flex flex-wrap gap-2">
        <div className="min-w-0 flex-1 basis-64">
          <Copyable label="Checkpoint" text={JSON.stringify(checkpoint)} />
        </div>
        <Button icon={Download} onClick={() => [saveCheckpoint(checkpoint), onTake?.()]}>
          Save
        </Button>
      </Card>
    </Section>
  );
}

/** The two files that `precedent verify` takes, and the command with the names that they get. */
export function VerifyElsewhere({ checkpoint, onTake }: CheckpointProps) {
  const { id } = useWorkspace();
  const address = `/api/workspaces/${id}/audit?checkpoint=${checkpoint.position}`;
  return (
    <>
      <div className="flex flex-wrap gap-2 print:hidden">
        <DownloadLink icon={Download} href={address} onClick={onTake}>
          Download the audit file
        </DownloadLink>
        <Button icon={Download} onClick={() => [saveCheckpoint(checkpoint), onTake?.()]}>
          Download the checkpoint
        </Button>
      </div>
      <Code>{writeVerifyCommand(checkpoint.position)}</Code>
    </>
  );
}
