import { answerAs, startFrom } from '@/server/workspace/inquiries/induction/script';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { ask, judge } from '@/server/workspace/data/queries/script';
import type { ExampleWorkspace } from './example';
import { propose } from './propose';

const WHOLE_SENTENCE =
  'sentence(A, []) :- determiner(A, B), noun(B, C), verb(C, D), determiner(D, E), noun(E, [])';

export const grammar: ExampleWorkspace = {
  title: 'Grammar',
  summary:
    'A tiny English grammar. One parsed sentence becomes a rule for all sentences of its pattern, in full or in a shorter form.',
  start: '/ask',
  async setUp({ workspace, file }, owner) {
    await addSource(workspace, owner, 'grammar.pl', file('grammar/bk.pl'));
  },
  async play(stage) {
    const { workspace } = stage;
    const expert = await stage.simulate('annotator');
    const query = await ask(workspace, expert, 'sentence([the, man, eats, the, apple], [])');
    await judge(workspace, expert, { query, solution: 1, accepted: true });
    const inquiry = await startFrom(workspace, expert, query, 1);
    await answerAs(workspace, expert, inquiry, WHOLE_SENTENCE);
    await stage.release(
      await propose(workspace, expert, {
        inquiry,
        title: 'Subject, verb and object',
        form: 'short',
      }),
    );
    await ask(workspace, expert, 'sentence([the, apple, eats, the, man], [])');
  },
};
