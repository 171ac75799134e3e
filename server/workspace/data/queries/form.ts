/** The form that builds a query from a predicate's sentence, for people who write no Prolog. */
import { PrecedentError } from '@/server/errors';
import { writeGoal } from '@/server/logic/syntax/write';
import { callable, splitPredicate, variable } from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import { defineTask } from '@/server/workspace/core/task';
import { requireFound } from '@/server/workspace/core/view';
import { loadWorkspaceKnowledge } from '../knowledge/load';
import { loadPhrasebook } from '../knowledge/phrasebook';
import { Blank } from './blank';

const VALUES_OFFERED = 20;

/** The query for a filled-in form. An argument left empty is asked for. */
export const buildQuery = defineTask({
  name: 'build-query',
  async run(view, { predicate, values }: { predicate: string; values: readonly string[] }) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    requireFound(knowledge.definition(predicate), `predicate ${predicate}`);
    const { variables } = phrasebook.template(predicate);
    if (values.length > variables.length)
      throw new PrecedentError('bad-input', `${predicate} takes only ${variables.length} values.`);
    const args = variables.map((name, index) => {
      const text = values[index]?.trim();
      if (!text) return variable(name);
      return new Blank(knowledge, phrasebook.schema, { predicate, position: index }).read(
        text,
        name,
      );
    });
    return writeGoal(callable(splitPredicate(predicate).name, args));
  },
});

/** Values to offer for an argument, given what has been typed so far. */
export const completeValue = defineTask({
  name: 'complete-value',
  async run(
    view,
    { predicate, index, typed }: { predicate: string; index: number; typed: string },
  ) {
    const [knowledge, phrasebook] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadPhrasebook(view),
    ]);
    if (!knowledge.has(predicate) || index >= splitPredicate(predicate).arity) return [];
    const blank = new Blank(knowledge, phrasebook.schema, { predicate, position: index });
    const labels = new Set<string>();
    for (const term of blank.listValues()) {
      const label = blank.writeLabel(term);
      if (isGround(term) && label.toLowerCase().includes(typed.toLowerCase())) labels.add(label);
      if (labels.size === VALUES_OFFERED) break;
    }
    return [...labels];
  },
});
