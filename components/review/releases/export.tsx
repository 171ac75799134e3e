import { useMutation } from '@tanstack/react-query';
import { Download, Printer } from 'lucide-react';
import { useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { Choice } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { saveFile } from '@/components/ui/save-file';

const FORMATS = [
  ['prolog', 'Prolog', 'pl', 'One program with all that the rules call. It loads in SWI-Prolog.'],
  ['sql', 'SQL', 'sql', 'A PostgreSQL function for each concept whose rules are not recursive.'],
  ['json', 'JSON', 'json', 'Each rule as a clause and as a sentence.'],
] as const;

export function ExportButton({ release }: { release: number }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button icon={Download} onClick={() => setOpen(true)}>
        Export
      </Button>
      {open && <ExportDialog release={release} onClose={() => setOpen(false)} />}
    </>
  );
}

function ExportDialog({ release, onClose }: { release: number; onClose: () => void }) {
  const { id, name, scope, path } = useWorkspace();
  const [facts, setFacts] = useState(true);
  // Fetched rather than linked, so that a refusal is shown here and not saved as a file.
  const fetched = useMutation({
    async mutationFn([format, , ending]: (typeof FORMATS)[number]) {
      const at = scope.at === undefined ? '' : `&at=${scope.at}`;
      const response = await fetch(
        `/api/workspaces/${id}/releases/${release}?format=${format}&facts=${facts}${at}`,
      );
      if (!response.ok) throw new Error(((await response.json()) as { message: string }).message);
      saveFile(`${name} release ${release}.${ending}`, await response.blob());
    },
  });
  return (
    <Dialog title={`Export release ${release}`} onClose={onClose}>
      <Rows>
        <Row className="flex items-center justify-between gap-3">
          <span className="text-muted">In sentences, to read or to print.</span>
          <ButtonLink
            className="w-32"
            icon={Printer}
            href={path(`/rules/releases/${release}/book`)}
          >
            Rule book
          </ButtonLink>
        </Row>
        {FORMATS.map((format) => (
          <Row key={format[0]} className="flex items-center justify-between gap-3">
            <span className="text-muted">{format[3]}</span>
            <Button
              className="w-32"
              icon={Download}
              busy={fetched.isPending && fetched.variables === format}
              onClick={() => fetched.mutate(format)}
            >
              {format[1]}
            </Button>
          </Row>
        ))}
      </Rows>
      <Choice
        label="Include the live facts that the rules consult"
        hint="In Prolog and SQL. Reference data is always included."
        checked={facts}
        onChange={(event) => setFacts(event.target.checked)}
      />
      <ErrorNote error={fetched.error} />
    </Dialog>
  );
}
