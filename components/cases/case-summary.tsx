import { useQuery } from '@tanstack/react-query';
import { useTRPC, useTRPCClient } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import type { Inputs } from '@/server/api/root';
import { LIMITS } from '@/server/limits';

type Client = ReturnType<typeof useTRPCClient>;
type Scope = Omit<Inputs['overview']['caseSummaries'], 'instances'>;

interface Batch {
  readonly instances: string[];
  readonly summaries: Promise<Record<string, string>>;
}

const gathering = new Map<string, Batch>();

/** The rows of a list each ask for their own summary. Those that ask at once share one request. */
async function fetchSummary(client: Client, scope: Scope, instance: string): Promise<string> {
  const key = JSON.stringify(scope);
  let batch = gathering.get(key);
  if (!batch || batch.instances.length >= LIMITS.pageSize) {
    const instances: string[] = [];
    const summaries = new Promise((resolve) => setTimeout(resolve)).then(() => {
      if (gathering.get(key)?.instances === instances) gathering.delete(key);
      return client.overview.caseSummaries.query({ ...scope, instances });
    });
    gathering.set(key, (batch = { instances, summaries }));
  }
  batch.instances.push(instance);
  return (await batch.summaries)[instance] ?? '';
}

/** One line of a case's own values, so that a list says more of it than its id. */
export function CaseSummary({ concept, instance }: { concept: string; instance: string }) {
  const { scope } = useWorkspace();
  const client = useTRPCClient();
  // The values change only with the data, so they are not read again at each answer of a colleague.
  const version = useQuery(useTRPC().knowledge.version.queryOptions(scope)).data;
  const { data: summary } = useQuery({
    queryKey: ['case summary', scope, concept, instance, version],
    queryFn: () => fetchSummary(client, { ...scope, concept }, instance),
    enabled: version !== undefined,
    meta: { live: false },
  });
  if (summary === '') return null;
  return (
    <span title={summary} className="line-clamp-1 min-h-4 text-xs font-normal break-all text-muted">
      {summary}
    </span>
  );
}
