/** The search behind every field in which an auditor picks one case. */
import { listRows } from '@/server/workspace/cases/rows';
import type { Compute } from '@/server/workspace/core/task';
import { list } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { findCase } from '@/server/workspace/labelling/labels/finding';
import { instancesNamed } from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { addReader } from '../cases/requests';

const MOST_OF_A_CONCEPT = 6;
const VALUES_SHOWN = 5;

type Context = Parameters<typeof addReader>[0] & { readonly compute: Compute };

/** It searches as the case table does. A case whose id is just what was typed comes first. */
export async function findCases(context: Context, search: string, only?: string) {
  const { view, compute } = context;
  const reader = await addReader(context, { search, offset: 0, limit: MOST_OF_A_CONCEPT });
  const found = {
    items: [] as { concept: string; instance: string; name: string; values: string }[],
    more: 0,
  };
  for (const { id: concept } of await list(view, concepts)) {
    if (concept !== (only ?? concept)) continue;
    const scope = { concept, inquiry: null };
    const [id, { items, total }] = await Promise.all([
      findCase(view, scope, search),
      compute(listRows, { ...reader, concept }),
    ]);
    const rows = items.map(({ id: instance, name, values }) => {
      const shown = Object.values(values).filter((value) => value !== null && value !== '');
      return {
        concept,
        instance,
        name,
        values: shown.slice(0, VALUES_SHOWN).join(' · ').slice(0, 200),
      };
    });
    const exact = (await instancesNamed(view, scope, id ? [id] : [])).map(
      ({ id: instance, text }) =>
        rows.find((row) => row.instance === id) ?? {
          concept,
          instance,
          name: readCaseId(text),
          values: '',
        },
    );
    found.items.push(...exact, ...rows.filter(({ instance }) => instance !== id));
    found.more += total - rows.length;
  }
  return found;
}
