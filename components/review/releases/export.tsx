import { useMutation, useQuery } from '@tanstack/react-query';
import { Download, Printer } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button, ButtonLink } from '@/components/ui/button';
import { Row, Rows } from '@/components/ui/card';
import { Dialog } from '@/components/ui/dialog';
import { Disclosure } from '@/components/ui/disclosure';
import { Input, Select } from '@/components/ui/field';
import { capitalised, conceptName } from '@/components/ui/format';
import { ErrorNote } from '@/components/ui/notice';
import { saveFile } from '@/components/ui/save-file';
import {
  EXPORT_FORMATS,
  type ExportFormat,
} from '@/server/workspace/review/exports/export-formats';

const OFFERS: readonly (readonly [ExportFormat, label: string, purpose: string])[] = [
  ['js', 'JavaScript', 'One file that decides, in Node or a browser.'],
  ['dts', 'Typings', 'The TypeScript types of that file.'],
  ['dmn', 'DMN', 'A decision table, for a decision engine.'],
  ['sql-case', 'CASE query', 'One SQL expression over your own table.'],
  ['sql', 'SQL', 'A PostgreSQL function for each concept.'],
  ['prolog', 'Prolog', 'One program that loads in SWI-Prolog.'],
  ['json', 'JSON', 'The rules as data, for “precedent decide”.'],
];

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

function Offer({ purpose, children }: { purpose: string; children: ReactNode }) {
  return (
    <Row className="flex items-center justify-between gap-3 py-1.5">
      <span className="text-muted">{purpose}</span>
      {children}
    </Row>
  );
}

function ExportDialog({ release, onClose }: { release: number; onClose: () => void }) {
  const { id, name, scope, path } = useWorkspace();
  const concepts =
    useQuery(useTRPC().rules.base.queryOptions({ ...scope, release })).data?.concepts ?? [];
  const [options, setOptions] = useState({ concept: '', facts: '', table: '', columns: 'headers' });
  const bind = (option: keyof typeof options) => ({
    value: options[option],
    onChange: ({ target }: { target: { value: string } }) =>
      setOptions({ ...options, [option]: target.value }),
  });
  // Fetched rather than linked, so that a refusal is shown here and not saved as a file.
  const fetched = useMutation({
    async mutationFn(format: ExportFormat) {
      const given = Object.entries({ format, ...options, at: String(scope.at ?? '') });
      const query = new URLSearchParams(given.filter(([, value]) => value.trim() !== ''));
      const response = await fetch(`/api/workspaces/${id}/releases/${release}?${query}`);
      if (!response.ok) throw new Error(((await response.json()) as { message: string }).message);
      saveFile(
        `${name} release ${release}.${EXPORT_FORMATS[format].ending}`,
        await response.blob(),
      );
    },
  });
  return (
    <Dialog title={`Export release ${release}`} onClose={onClose}>
      {concepts.length > 1 && (
        <Select label="Concept" {...bind('concept')}>
          <option value="">All concepts</option>
          {concepts.map(({ concept }) => (
            <option key={concept} value={concept}>
              {capitalised(conceptName(concept))}
            </option>
          ))}
        </Select>
      )}
      <Rows>
        <Offer purpose="In sentences, to read or to print.">
          <ButtonLink
            className="w-36 shrink-0"
            icon={Printer}
            href={path(`/rules/releases/${release}/book`)}
          >
            Rule book
          </ButtonLink>
        </Offer>
        {OFFERS.map(([format, label, purpose]) => (
          <Offer key={format} purpose={purpose}>
            <Button
              className="w-36 shrink-0"
              icon={Download}
              busy={fetched.isPending && fetched.variables === format}
              onClick={() => fetched.mutate(format)}
            >
              {label}
            </Button>
          </Offer>
        ))}
      </Rows>
      <ErrorNote error={fetched.error} />
      <Disclosure summary="Data and names">
        <div className="space-y-3">
          <Select
            label="Live data to include"
            hint="Reference data is always included. DMN and a CASE query hold no data."
            {...bind('facts')}
          >
            <option value="">Past cases only in SQL and Prolog, and lookups everywhere</option>
            <option value="true">All that the rules consult, past cases included</option>
            <option value="false">None</option>
          </Select>
          <Input
            label="Your table’s name, for a CASE query"
            placeholder="As it was imported"
            {...bind('table')}
          />
          <Select label="Your columns’ names, for a CASE query" {...bind('columns')}>
            <option value="headers">As in the spreadsheet, such as “Filed on”</option>
            <option value="predicates">In lower case, such as filed_on</option>
          </Select>
        </div>
      </Disclosure>
    </Dialog>
  );
}
