import { join } from 'node:path';
import type { Api } from './caller';
import { ROOT } from './paths';

export const FROZEN = join(ROOT, 'tests/fixtures/frozen');

/** What a workspace holds, in terms that no rewording of the pages changes. */
export async function readWorkspaceContents(api: Api, workspace: string) {
  const all = { workspace, limit: 200 };
  const { name, release, people } = await api.workspaces.get(all);
  const concepts = await api.concepts.list(all);
  const labels = concepts.map(async ({ id }) => {
    const { items } = await api.labels.cases({ ...all, concept: id, inquiry: null });
    return items.map(({ id: instance, label }) => `${id} ${instance} ${label}`);
  });
  const proposals = (await api.review.list({ ...all, status: 'closed' })).items;
  const { concepts: base } = await api.rules.base(all);
  return {
    name,
    release,
    members: people.map(({ id, role, active }) => `${id} ${role} ${active}`).sort(),
    sources: (await api.knowledge.sources(all)).map(
      (one) => `${one.name} ${one.facts} ${one.rules}`,
    ),
    labels: (await Promise.all(labels)).flat().sort(),
    queries: (await api.queries.list(all)).items.map(({ goal, outcome }) => `${goal} ${outcome}`),
    proposals: proposals.map(({ title, status }) => `${title} ${status}`),
    rules: base.flatMap(({ rules }) => rules.map(({ id, rule }) => `${id} ${rule.clause}`)),
    decisions: (await api.decisions.list(all)).items.map(({ id, outcome }) => `${id} ${outcome}`),
    tests: (await api.rules.tests(all)).tests.map(({ id, outcome }) => `${id} ${outcome}`),
  };
}
