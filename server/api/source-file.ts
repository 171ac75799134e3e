import { z } from 'zod';
import { requireFound } from '@/server/workspace/core/view';
import { loadStoredSource } from '@/server/workspace/data/sources/sources';
import { download, workspaceRoute } from './routes';
import { id } from './schemas';

export const sourceRequest = z.object({ source: id, revision: id.optional() });

export const sourceFile = workspaceRoute('read', async ({ view, params }) => {
  const { source, revision } = sourceRequest.parse(params);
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
