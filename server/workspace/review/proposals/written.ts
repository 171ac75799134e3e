import { PrecedentError, refuseErrors } from '@/server/errors';
import { checkText } from '@/server/logic/lint/lint';
import { readProgram } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { getPredicate } from '@/server/logic/term';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import type { RuleEdit } from './events';

/**
 * Reads rules that someone wrote, and gives each as a proposal stores it: with the standard
 * operators, so that it stays readable whatever becomes of the knowledge.
 */
export const readRules = defineTask({
  name: 'read-rules',
  async run(
    view,
    { concept, texts }: { concept: string; texts: readonly string[] },
  ): Promise<string[]> {
    const [knowledge] = await Promise.all([
      loadWorkspaceKnowledge(view),
      loadConcept(view, concept),
    ]);
    const { operators } = knowledge;
    return texts.flatMap((given) => {
      const text = /\.\s*(%.*)?$/.test(given.trim()) ? given : `${given}\n.`;
      const { problems, directives } = checkText(text, {
        operators,
        known: knowledge.predicates(),
      });
      refuseErrors(problems);
      if (directives.length > 0)
        throw new PrecedentError(
          'bad-input',
          'A proposal holds rules only. Directives belong in Knowledge.',
        );
      const { clauses } = readProgram(text, { operators });
      refuseErrors(
        clauses
          .filter(({ head }) => getPredicate(head) !== concept)
          .map(({ head, place }) => ({
            severity: 'error',
            place,
            message: `This rule concludes ${getPredicate(head)}, not ${concept}.`,
          })),
      );
      return clauses.map((clause) => writeClause(clause));
    });
  },
});

/** Reads all the rules of an edit. Where it lists rows, each of its texts must be one rule. */
export const readEdit = defineTask({
  name: 'read-edit',
  async run(view, { concept, edit }: { concept: string; edit: RuleEdit }): Promise<RuleEdit> {
    const read = (texts: readonly string[]) => readRules.run(view, { concept, texts }, UNWATCHED);
    if (!edit.rows) return { ...edit, add: await read(edit.add) };
    async function readEach(texts: readonly string[]) {
      const rules = await read(texts);
      if (rules.length === texts.length) return rules;
      throw new PrecedentError('bad-input', 'Each row of a decision table holds exactly one rule.');
    }
    const exceptions = await readEach(edit.rows.flatMap(({ no }) => no ?? []));
    return {
      ...edit,
      add: await readEach(edit.add),
      rows: edit.rows.map((row) =>
        row.no === undefined ? row : { ...row, no: exceptions.shift()! },
      ),
    };
  },
});
