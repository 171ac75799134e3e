import { useQuery } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote } from '@/components/ui/notice';

const GROUPS = [
  {
    group: 'business',
    title: 'Or try a business example',
    lead: 'Each becomes a workspace of your own, with generated cases and simulated colleagues.',
  },
  {
    group: 'papers',
    title: 'Examples from the research papers',
    lead: 'These start from Prolog, and show how each method of learning works.',
  },
] as const;

export function Examples() {
  const trpc = useTRPC();
  const router = useRouter();
  const examples = useQuery(trpc.workspaces.examples.queryOptions());
  const create = useRequest(
    trpc.workspaces.createExample.mutationOptions({
      onSuccess: ({ id, start }) => router.push(`/w/${id}${start}`),
    }),
  );
  const chosen = create.isPending || create.isSuccess ? create.variables : undefined;
  const button = (example: string, withHistory: boolean) => ({
    busy: chosen?.example === example && chosen.withHistory === withHistory,
    onClick: () => !chosen && create.mutate({ example, withHistory }),
  });
  return (
    <Loaded query={examples}>
      {(all) =>
        GROUPS.map(({ group, ...heading }) => {
          const own = all.filter((example) => example.group === group);
          return (
            <Section key={group} {...heading} className="pt-2">
              {own.some(({ name }) => name === create.variables?.example) && (
                <ErrorNote error={create.error} />
              )}
              <div
                className={`grid gap-3 sm:grid-cols-2 ${group === 'papers' ? 'lg:grid-cols-3' : ''}`}
              >
                {own.map(({ name, title, summary }) => (
                  <Card key={name} role="group" aria-label={title} className="flex flex-col gap-1">
                    <h3 className="font-semibold">{title}</h3>
                    <p className="mb-3 flex-1 text-muted">{summary}</p>
                    <div className="flex flex-wrap gap-2">
                      <Button {...button(name, false)}>Try it</Button>
                      <Button tone="ghost" {...button(name, true)}>
                        See it finished
                      </Button>
                    </div>
                  </Card>
                ))}
              </div>
            </Section>
          );
        })
      }
    </Loaded>
  );
}
