import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { readStoredDataset } from '@/server/workspace/data/tables/dataset';
import { previewTables } from '@/server/workspace/labelling/imports/preview';
import { buildSubmission, importFiles } from '@/server/workspace/labelling/imports/script';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { exportLabels } from '@/server/workspace/labelling/labels/export';
import {
  instanceId,
  instanceKey,
  instances,
  loadInstances,
} from '@/server/workspace/labelling/labels/instances';
import { readCaseId } from '@/server/workspace/labelling/labels/wording';
import { memoryWorkspace } from '@/tests/support/workspace';

/** A new workspace with one import, and the things that a team then does with its table. */
export async function importTable(files, choices = {}) {
  const team = await memoryWorkspace();
  const { workspace, owner } = team;
  const result = await importFiles(workspace, owner, files, choices);
  const [{ id: source }] = await listStoredSources(workspace);
  const scope = { concept: result.concept, inquiry: null };
  const named = (id) => ({
    ...scope,
    instance: instanceId(`${result.concept.split('/')[0]}(${id})`),
  });
  return {
    ...{ ...team, result, source, scope, named },
    update: (files, more = {}) => importFiles(workspace, owner, files, { source, ...more }),
    preview: (files, more = {}, request = {}) =>
      workspace.compute(previewTables, {
        ...buildSubmission(files, { source, ...more }),
        ...request,
      }),
    answer: (id, answer, more = {}, member = team.annotator) =>
      workspace.run(member, classify, { ...named(id), answer, ...more }),
    instance: (id) => workspace.get(instances, instanceKey(scope, named(id).instance)),
    export: (part) =>
      workspace.compute(exportLabels, {
        ...{ ...scope, part, viewer: { id: team.auditor, role: 'auditor' } },
        people: [{ id: team.annotator, name: 'Ann' }],
      }),
    labels: async () =>
      Object.fromEntries(
        (await loadInstances(workspace, scope)).map(({ text, label }) => [readCaseId(text), label]),
      ),
    /** The value of every cell of every table, with the id column as the facts name it. */
    async values() {
      const [{ content }] = await listStoredSources(workspace);
      return (await readStoredDataset(workspace, content)).tables.map(({ ids, key, columns }) => ({
        ids,
        ...Object.fromEntries(
          columns
            .filter(({ name }) => name !== key)
            .map(({ name, values, cells }) => [name, cells.map((at) => values[at])]),
        ),
      }));
    },
  };
}
