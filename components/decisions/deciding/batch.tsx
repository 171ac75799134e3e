import { Download } from 'lucide-react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { DownloadLink } from '@/components/ui/button';
import { Input } from '@/components/ui/field';
import { capitalised, count, number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import { useState } from 'react';
import type { DecisionForm } from './case-form';
import { DecisionList } from './decision-list';

const SHOWN = 50;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^data:[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`${file.name} could not be read.`));
    reader.readAsDataURL(file);
  });
}

export function Batch({ concept, form: { fields } }: { concept: string; form: DecisionForm }) {
  const { id } = useWorkspace();
  const [unread, setUnread] = useState<Error>();
  const decide = useCommand(useTRPC().decisions.decideTable.mutationOptions(), {
    inlineError: true,
  });
  const decisions = decide.data?.decisions ?? [];
  const doubted = decisions.filter(({ cautions }) => cautions);
  const doubtedFirst = [...doubted, ...decisions.filter(({ cautions }) => !cautions)];

  async function send(file: File) {
    setUnread(undefined);
    decide.reset();
    if (file.size > LIMITS.decisionFileBytes)
      throw new Error(`${file.name} is larger than ${LIMITS.decisionFileBytes / 1e6} MB.`);
    decide.mutate({ concept, name: file.name, base64: await base64Of(file) });
  }
  const columns =
    fields.length > 0
      ? `with the columns ${fields.map(({ label }) => `“${capitalised(label)}”`).join(', ')}, or `
      : '';
  const range = `from=${decisions[0]?.id}&to=${decisions.at(-1)?.id}`;
  return (
    <>
      <Input
        type="file"
        accept=".csv,.tsv,.txt,.xlsx"
        label="A CSV or XLSX file, one case to a row"
        hint={`Up to ${number(LIMITS.decisionBatch)} rows, ${columns}with the ids of cases that the workspace knows.`}
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file)
            send(file)
              .catch(setUnread)
              .finally(() => (target.value = ''));
        }}
      />
      <ErrorNote error={unread ?? decide.error} />
      {decide.isPending && <Loading />}
      {decisions.length > 0 && (
        <>
          <Notice
            tone={doubted.length > 0 ? 'warn' : 'good'}
            title={`${count(decisions.length, 'case')} decided`}
            action={
              <DownloadLink
                size="small"
                icon={Download}
                href={`/api/workspaces/${id}/decisions?${range}`}
              >
                Download as CSV
              </DownloadLink>
            }
          >
            {doubted.length > 0 &&
              `${count(doubted.length, 'case')} may be mistyped. See the top of the list.`}
          </Notice>
          <DecisionList decisions={doubtedFirst.slice(0, SHOWN)} />
        </>
      )}
    </>
  );
}
