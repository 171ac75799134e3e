import { PrecedentError } from '@/server/errors';
import { readDmn } from '@/server/formats/dmn/read';
import { readTerm } from '@/server/logic/syntax/read';
import { writeClause } from '@/server/logic/syntax/write';
import { getSchema } from '@/server/model/schema/get-schema';
import { findColumn } from '@/server/model/schema/schema';
import { REFER } from '@/server/runtime/outcome';
import { defineTask } from '@/server/workspace/core/task';
import { className } from '@/server/workspace/data/concepts/classes';
import { listConceptReleases } from '@/server/workspace/data/rule-base/releases';
import { openCaseSchema } from '@/server/workspace/decisions/deciding/decide';
import { type ClassList, findClass } from '@/server/workspace/data/concepts/class-changes';

/** A referring rule still names a class in its head. No case is given that class, so any will do. */
function readClass(concept: ClassList, spelling: string) {
  const classes = concept.classes ?? [];
  const found = spelling === REFER ? classes[0] : findClass(concept, spelling);
  if (found !== undefined) return readTerm(found);
  const message = `“${spelling}” is not a class of this concept. Its classes are: ${classes.map(className).join(', ')}.`;
  throw new PrecedentError('bad-input', message);
}

/** Turns a DMN decision table into a draft that replaces the concept's rules. It records nothing. */
export const draftFromDmn = defineTask({
  name: 'draft-from-dmn',
  async run(view, { concept, dmn, decision }: { concept: string; dmn: string; decision?: string }) {
    const [cases, releases] = await Promise.all([
      openCaseSchema(view, concept),
      listConceptReleases(view),
    ]);
    const schema = getSchema(cases.knowledge);
    const names = [...cases.consulted, ...cases.others].map(({ name }) => name);
    const columns = [...names, ...cases.unread.map(({ predicate }) => predicate)]
      .flatMap((name) => findColumn(schema, name)?.column ?? [])
      .filter(({ role }) => role === 'usable');
    const { classes } = cases.concept;
    const target = {
      concept,
      schema,
      columns,
      ...(classes && { findClass: (text: string) => readClass(cases.concept, text) }),
    };
    const { name, clauses, notes } = await readDmn(dmn, target, decision);
    if (clauses.length === 0)
      throw new PrecedentError('bad-input', `No row of “${name}” says yes.`);
    const add = clauses.map((clause) => writeClause(clause, { hideSingletons: true }));
    const retire = releases.find((one) => one.concept === concept)?.rules.map(({ id }) => id) ?? [];
    return { decision: name, change: { kind: 'edit' as const, add, retire }, notes };
  },
});
