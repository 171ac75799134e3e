import { Download } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Copyable } from '@/components/ui/code';
import { number } from '@/components/ui/format';
import { saveFile } from '@/components/ui/save-file';
import type { Checkpoint } from '@/server/formats/audit-file';

export function CheckpointCard({ checkpoint }: { checkpoint: Checkpoint }) {
  const text = JSON.stringify(checkpoint);
  const save = () =>
    saveFile(
      `checkpoint ${checkpoint.position}.json`,
      new Blob([`${text}\n`], { type: 'application/json' }),
    );
  return (
    <Section
      title="A checkpoint to keep"
      lead={`Save it outside Precedent. Against it, any later change to the first ${number(checkpoint.position)} events will show.`}
    >
      <Card className="flex flex-wrap gap-2">
        <div className="min-w-0 flex-1 basis-64">
          <Copyable label="Checkpoint" text={text} />
        </div>
        <Button icon={Download} onClick={save}>
          Save
        </Button>
      </Card>
    </Section>
  );
}
