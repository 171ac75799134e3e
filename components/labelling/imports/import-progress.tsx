import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { count, number } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { ProgressBar } from '@/components/ui/stat';
import type { Outputs } from '@/server/api/root';

type Import = Outputs['imports']['get'];

export function ImportProgress({ id }: { id: number }) {
  const { scope, path } = useWorkspace();
  const query = useQuery(
    useTRPC().imports.get.queryOptions(
      { ...scope, id },
      { refetchInterval: ({ state: { data } }) => (data?.result || data?.failure ? false : 500) },
    ),
  );
  return (
    <Loaded query={query} rows={1}>
      {({ files, result, failure, progress, waiting }) =>
        result ? (
          <Done result={result} />
        ) : failure ? (
          <Notice
            tone="bad"
            title="Nothing was imported"
            action={<ButtonLink href={path('/knowledge/import')}>Start again</ButtonLink>}
          >
            <p className="whitespace-pre-wrap">{failure}</p>
          </Notice>
        ) : (
          <Card className="space-y-2">
            <p className="font-medium">Importing {files.join(', ')}</p>
            <ProgressBar label="Import" fraction={progress?.fraction ?? 0} />
            <p role="status" className="text-muted">
              {waiting ?? progress?.message ?? 'Starting'}. It goes on if you leave this page.
            </p>
          </Card>
        )
      }
    </Loaded>
  );
}

function Done({
  result: { concept, added, changed, removed, labels, flagged, answers, overruled },
}: {
  result: NonNullable<Import['result']>;
}) {
  const { path } = useWorkspace();
  const of = (page: string) => path(`${page}?concept=${encodeURIComponent(concept ?? '')}`);
  const updated =
    changed + removed > 0 ? `, ${number(changed)} changed and ${number(removed)} removed` : '';
  const allLabelled = labels > 0 && labels >= added;
  return (
    <>
      <Notice tone="good" title="The import is done">
        {count(added, concept === null ? 'row' : 'case')} added{updated}.
        {labels > 0 && ` ${count(labels, 'label')} came with them.`}
        {answers && ` ${count(answers, 'answer')} of annotators came with them.`}
        {overruled &&
          ` In ${count(overruled, 'case')} the file goes against a reviewer’s decision, which stands.`}
        {flagged > 0 &&
          ` ${count(flagged, 'classified case')} changed, and should be looked at again.`}
      </Notice>
      <div className="flex flex-wrap gap-2">
        {concept === null ? (
          <ButtonLink tone="primary" href={path('/knowledge')}>
            See the data
          </ButtonLink>
        ) : (
          <>
            {flagged > 0 && (
              <ButtonLink href={of('/classify/disputes')}>Look at the changed cases</ButtonLink>
            )}
            <ButtonLink tone={allLabelled ? 'plain' : 'primary'} href={of('/classify')}>
              Start classifying
            </ButtonLink>
            <ButtonLink href={of('/cases')}>See the cases</ButtonLink>
            <ButtonLink href={of('/classify/settings')}>Set up the team’s work</ButtonLink>
            {answers && <ButtonLink href={of('/classify/agreement')}>See the agreement</ButtonLink>}
            {(labels > 0 || answers) && (
              <ButtonLink tone={allLabelled ? 'primary' : 'plain'} href={of('/inquiries/new')}>
                Learn rules from the labels
              </ButtonLink>
            )}
          </>
        )}
      </div>
    </>
  );
}
