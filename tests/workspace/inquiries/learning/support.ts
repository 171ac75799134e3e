import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { defineCommand, nothing } from '@/server/workspace/core/command';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { instancesAdded } from '@/server/workspace/labelling/labels/commands';
import { memoryWorkspace } from '@/tests/support/workspace';

const importLabels = defineCommand({
  name: 'ImportLabels',
  permission: 'curate',
  load: nothing,
  decide: ({ concept, cases }) => instancesAdded({ concept, inquiry: null }, cases, 'test'),
});

export const range = (count) => [...Array(count).keys()];

/** Things t0 to t59. The even ones are red, and every third is big. */
export const FACTS = [
  ...range(60)
    .filter((n) => n % 2 === 0)
    .map((n) => `red(t${n}).`),
  ...range(60)
    .filter((n) => n % 3 === 0)
    .map((n) => `big(t${n}).`),
].join('\n');

/** The good things are those that are both. */
export const goodCases = (numbers) =>
  numbers.map((n) => ({ text: `good(t${n})`, label: n % 6 === 0 ? 'yes' : 'no' }));

export async function labelledWorkspace({
  sources = { 'things.pl': FACTS },
  concept = 'good/1',
  classes = null,
  cases = goodCases(range(48)),
} = {}) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  for (const [name, text] of Object.entries(sources)) await addSource(workspace, owner, name, text);
  await workspace.run(owner, declareConcept, { concept, kind: 'definition', classes });
  const label = (more) => workspace.run(owner, importLabels, { concept, cases: more });
  await label(cases);
  return { ...team, concept, label };
}
