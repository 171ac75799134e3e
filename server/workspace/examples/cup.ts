import { startFrom } from '@/server/workspace/inquiries/induction/script';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { ask, judge } from '@/server/workspace/data/queries/script';
import type { ExampleWorkspace } from './example';
import { propose } from './propose';

export const cup: ExampleWorkspace = {
  title: 'Cup',
  summary:
    'What makes something a cup. The explanation of a single cup is enough for a rule, and leaves out its colour and its owner.',
  start: '/ask',
  async setUp({ workspace, file }, owner) {
    await addSource(workspace, owner, 'cup.pl', file('cup/bk.pl'));
  },
  async play(stage) {
    const { workspace } = stage;
    const expert = await stage.simulate('annotator');
    const query = await ask(workspace, expert, 'cup(obj1)');
    await judge(workspace, expert, { query, solution: 1, accepted: true });
    const inquiry = await startFrom(workspace, expert, query, 1);
    await stage.release(await propose(workspace, expert, { inquiry, title: 'Small cups' }));
    await ask(workspace, expert, 'cup(Thing)');
  },
};
