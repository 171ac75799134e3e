import { PrecedentError, refuseErrors } from '@/server/errors';
import { checkText } from '@/server/logic/lint/lint';
import { readProgram } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { getPredicate } from '@/server/logic/term';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { defineTask } from '@/server/workspace/core/task';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';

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
