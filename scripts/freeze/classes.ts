/** Every change of classes, on a concept of its own. */
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import type { Api } from '@/tests/support/caller';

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
