import { answerAs, startFrom } from '@/server/workspace/inquiries/induction/script';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { ask, judge } from '@/server/workspace/data/queries/script';
import type { ExampleWorkspace } from './example';
import { propose } from './propose';

const LATER_QUERIES = [
  'ringo, mary',
  'janice, alec',
  'ringo, mathew',
  'george, john',
  'mary, orphan',
  'jessica, george',
];

export const family: ExampleWorkspace = {
  title: 'Family',
  summary:
    'Who is related to whom. Accept one explanation, answer a question or two, and you have a rule. Start here if you know Prolog.',
  start: '/ask',
  async setUp({ workspace, file }, owner) {
    await addSource(workspace, owner, 'family.pl', file('family/bk.pl'));
  },
  async play(stage) {
    const { workspace } = stage;
    const expert = await stage.simulate('annotator');
    const query = await ask(workspace, expert, 'related(christopher, christine)');
    await judge(workspace, expert, { query, solution: 1, accepted: false });
    await judge(workspace, expert, { query, solution: 2, accepted: true });
    const inquiry = await startFrom(workspace, expert, query, 2);
    await answerAs(
      workspace,
      expert,
      inquiry,
      'related(X, Y) :- parent(ringo, X), parent(ringo, Y)',
    );
    await stage.release(await propose(workspace, expert, { inquiry, title: 'Children of ringo' }));
    // These give "Suggested rules" something to find, and the last one uses the new rule.
    for (const pair of LATER_QUERIES) await ask(workspace, expert, `related(${pair})`);
  },
};
