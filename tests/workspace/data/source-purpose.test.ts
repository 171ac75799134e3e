import { expect, test } from 'vitest';
import { saveSource, setSourcePurpose } from '@/server/workspace/data/knowledge/commands';
import { prepareSource } from '@/server/workspace/data/knowledge/prepare';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { readDeclarations } from '@/server/workspace/data/declarations/read';
import { SourceSaved } from '@/server/workspace/data/sources/events';
import { memoryWorkspace } from '@/tests/support/workspace';

test('a name suggests the purpose of a new source, and means nothing afterwards', async () => {
  const { workspace, owner } = await memoryWorkspace();
  const biases = async () =>
    (await readDeclarations(workspace)).texts.map((one) => one.source.name);
  const body = 'body_pred(red, 1).';
  const source = await addSource(workspace, owner, 'bias.pl', body);
  const audit = await addSource(workspace, owner, 'bias audit.pl', 'finding(a).');
  await workspace.run(owner, setSourcePurpose, { source: audit, purpose: 'knowledge' });
  expect(await biases()).toEqual(['bias.pl']);

  const renamed = await workspace.compute(prepareSource, { source, name: 'modes.pl', body });
  await workspace.run(owner, saveSource, renamed);
  expect(await biases()).toEqual(['modes.pl']);
  await workspace.run(owner, setSourcePurpose, { source: audit, purpose: 'bias' });
  expect(await biases()).toEqual(['modes.pl', 'bias audit.pl']);
});

test.each([
  ['Bias of good', 'prolog', 'bias'],
  ['biased.pl', 'prolog', 'knowledge'],
  ['bias.csv', 'table', 'knowledge'],
])('the old source “%s” (%s) is read as %s', (name, format, purpose) => {
  expect(SourceSaved.upcasts[0]({ name, format })).toEqual({ name, format, purpose });
});
