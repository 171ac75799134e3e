import { z } from 'zod';
import { download, workspaceRoute } from '@/server/api/routes';
import { id } from '@/server/api/schemas';
import { requireFound } from '@/server/workspace/core/view';
import { loadStoredSource } from '@/server/workspace/data/sources/sources';

export const GET = workspaceRoute('read', async ({ view, params }) => {
  const { source, revision } = z.object({ source: id, revision: id.optional() }).parse(params);
  const stored = await loadStoredSource(view, source, revision);
  const { name, content } = requireFound(
    stored.format === 'prolog' ? stored : undefined,
    'text for an imported table',
  );
  return download(
    /\.\w+$/.test(name) ? name : `${name}.pl`,
    'text/plain; charset=utf-8',
    await view.content(content),
  );
});
