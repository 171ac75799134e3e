import { expect } from './fixtures';

/** Imports some tables over the API, and proposes rules for their concept. Gives the proposal's id. */
export async function importAndPropose(
  { id: workspace, owner: { page, api, token } },
  tables,
  choices,
  concept,
  add,
) {
  const files = [];
  for (const [name, data] of Object.entries(tables)) {
    const headers = { authorization: `Bearer ${token}` };
    const uploaded = await page.request.post(`/api/v1/workspaces/${workspace}/files/uploads`, {
      data,
      headers,
    });
    files.push({ name, hash: (await uploaded.json()).hash });
  }
  await api.imports.start.mutate({ workspace, choices: { ...choices, files } });
  await expect
    .poll(async () => (await api.concepts.list.query({ workspace })).length, { timeout: 60_000 })
    .toBe(1);
  await api.settings.setReviewPolicy.mutate({
    workspace,
    requiredApprovals: 1,
    selfApproval: true,
  });
  const change = { kind: 'edit', add };
  return (await api.review.propose.mutate({ workspace, concept, title: 'Policy', change })).id;
}

export async function makeFirstRelease({ id: workspace, owner: { api } }, proposal) {
  const seen = { workspace, proposal, revision: 1, release: 0 };
  await api.review.approve.mutate(seen);
  await api.review.promote.mutate(seen);
}
