import type { Attribute, Task } from '@/server/learn/task';
import { argsOf, splitPredicate } from '@/server/logic/term';

/**
 * The columns, where the cases are plainly the rows of one table: each fact about a case gives it
 * one value, no value leads on to further facts, and there are no rules to draw on.
 */
export function attributesOf({
  knowledge,
  target,
  examples,
  theory,
}: Task): Attribute[] | undefined {
  if (splitPredicate(target).arity !== 1 || theory.length > 0) return undefined;
  const { constants } = knowledge;
  const rows = examples.map(({ instance }) => constants.intern(argsOf(instance)[0]!));
  const columns: { attribute: Attribute; values: Int32Array }[] = [];
  const subjects: ((value: number) => boolean)[] = [];

  for (const predicate of knowledge.predicates()) {
    const facts = knowledge.relation(predicate);
    if (!facts) return undefined;
    const mentions = facts.columns.map((_, position) => {
      const index = facts.index(position);
      return (value: number) => index.groupOf(value) >= 0;
    });
    if (mentions[0]) subjects.push(mentions[0]);
    if (!mentions.some((isIn) => rows.some(isIn))) continue;
    if (facts.arity !== 2 || facts.index(0).distinct !== facts.size || !rows.some(mentions[0]!)) {
      return undefined;
    }
    const values = facts.index(1).values();
    const isOrdered = values.every((value) => !Number.isNaN(constants.numberOf(value)));
    columns.push({ attribute: { predicate, kind: isOrdered ? 'ordered' : 'nominal' }, values });
  }

  const isLink = ({ attribute, values }: (typeof columns)[number]) =>
    attribute.kind === 'nominal' && subjects.some((isSubject) => values.some(isSubject));
  if (columns.length === 0 || columns.some(isLink)) return undefined;
  return columns.map(({ attribute }) => attribute);
}
