import type { Knowledge } from '@/server/logic/knowledge';
import type { Generalisation } from '@/server/logic/proofs/generalise';
import { isCallable, getPredicate, type Term } from '@/server/logic/term';
import { isAtom, listVariables } from '@/server/logic/terms';
import { isBranching } from '@/server/model/conditions/goals';
import type { Abbreviation } from './space';

type Node = Generalisation['tree'];

function hasOneWay(knowledge: Knowledge, goal: Term): boolean {
  if (!isCallable(goal)) return false;
  const { facts, rules } = knowledge.count(getPredicate(goal));
  const isChoice = (condition: Term) =>
    !isCallable(condition) ||
    isAtom(condition, '!') ||
    condition.name === 'call' ||
    isBranching(condition);
  return facts === 0 && rules === 1 && !knowledge.rules(getPredicate(goal))[0]!.body.some(isChoice);
}

/**
 * The steps of a generalised proof that may stand for their own conditions (Ling 1987, section
 * 5.3.2). A step qualifies when it and all steps below it have a single clause without a choice:
 * folding through any other would let in proofs of another shape.
 */
export function findAbbreviations(
  knowledge: Knowledge,
  { clause, tree }: Generalisation,
): Abbreviation[] {
  const found: Abbreviation[] = [];
  let position = 0;
  const open = [{ node: tree, from: 0, done: 0, exact: true }];
  const isLeaf = ({ kind, children }: Node) => children.length === 0 && kind !== 'rule';
  while (open.length > 0) {
    const frame = open.at(-1)!;
    const child = frame.node.children[frame.done++];
    if (child && isLeaf(child)) position++;
    else if (child) open.push({ node: child, from: position, done: 0, exact: true });
    else {
      open.pop();
      const { goal } = frame.node;
      const exact = frame.exact && hasOneWay(knowledge, goal);
      const parent = open.at(-1);
      if (parent && !exact) parent.exact = false;
      if (parent && exact && isCallable(goal) && position - frame.from > 1)
        found.push({ goal, from: frame.from, to: position });
    }
  }
  if (position !== clause.body.length) return [];
  const keepsLinks = ({ goal, from, to }: Abbreviation) => {
    const outside = new Set(
      listVariables([clause.head, ...clause.body.toSpliced(from, to - from)]),
    );
    const shown = listVariables(goal);
    return listVariables(clause.body.slice(from, to)).every(
      (name) => shown.includes(name) || !outside.has(name),
    );
  };
  return found.filter(keepsLinks).reverse();
}
