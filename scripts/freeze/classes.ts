/** Every change of classes, on a concept of its own, and a group of tick boxes. */
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import type { Api } from '@/tests/support/caller';
import type { Database } from '@/server/store/database';
import { saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';

export async function changeClasses(workspace: string, owner: Api): Promise<void> {
  const scope = { workspace, concept: 'channel/2' };
  const named = (id: string) => ({ ...scope, instance: instanceId(`channel(${id})`) });
  await owner.concepts.declare({ ...scope, classes: ['post', 'fax', 'web', 'phone', 'telex'] });
  await owner.concepts.addCases({ ...scope, text: 'channel(a).\nchannel(b).\nchannel(c).' });
  await owner.labels.answer({ ...named('a'), answer: 'fax' });
  await owner.labels.answer({ ...named('b'), answer: 'web' });
  await owner.classes.rename({ ...scope, from: 'post', to: 'paper' });
  await owner.classes.rename({ ...scope, from: 'fax', to: 'paper' });
  await owner.guidelines.describe({ ...scope, class: 'paper', description: 'Letters and faxes.' });
  await owner.guidelines.setExample({ ...named('a'), class: 'paper' });
  await owner.classes.split({ ...scope, from: 'web', into: ['form', 'chat'] });
  await owner.labels.answer({ ...named('c'), answer: 'web', guidelines: 1 });
  await owner.classes.retire({ ...scope, class: 'telex' });
  await owner.classes.reorder({ ...scope, order: ['chat', 'form', 'phone', 'paper'] });
}

/** The import is only requested here. The scenario waits for its jobs later. */
export async function importTickBoxes(database: Database, workspace: string, owner: Api) {
  const content = createContent(
    'Letter,Sender,Subjects\nl1,bank,Cards\nl2,shop,Cards; Fees\nl3,bank,',
  );
  await saveUpload(database, workspace, content);
  const files = [{ name: 'letters.csv', hash: content.hash }];
  await owner.imports.start({ workspace, choices: { files, label: 'Subjects' } });
}
