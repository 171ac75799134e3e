/** Finds what a concept's rules reach, and which of those facts only describe past cases. */
import type { Knowledge } from '@/server/logic/knowledge';
import { type Clause, getArguments, getPredicate, isCallable } from '@/server/logic/term';
import { equal, subterms } from '@/server/logic/terms';
import { ANY_PREDICATE, listCalls } from '@/server/model/rule-sets/calls';
import type { CaseSchema, LinkedTable } from '@/server/runtime/cases/case-schema';

const listRules = (knowledge: Knowledge, predicate: string): Clause[] => [
  ...(knowledge.definition(predicate)?.shortcuts ?? []),
  ...knowledge.rules(predicate),
];

function listCallees(knowledge: Knowledge, rules: readonly Clause[]): string[] {
  const calls = listCalls(rules, (predicate) => knowledge.defines(predicate));
  if (calls.includes(ANY_PREDICATE)) return knowledge.predicatesInAllScopes();
  return calls.filter((predicate) => knowledge.has(predicate));
}

/** These predicates, and all those of the knowledge that they may call. */
export function findCalled(knowledge: Knowledge, start: Iterable<string>): Set<string> {
  const reached = new Set(start);
  for (const predicate of reached)
    for (const callee of listCallees(knowledge, listRules(knowledge, predicate)))
      reached.add(callee);
  return reached;
}

/** Whether every call of the predicate in this rule is about the first argument of the rule's head. */
function isAboutSameThing({ head, body }: Clause, predicate: string): boolean {
  const [subject] = getArguments(head);
  const calls = [...subterms(body)]
    .filter(isCallable)
    .filter((one) => getPredicate(one) === predicate);
  return (
    subject?.kind === 'variable' &&
    calls.length > 0 &&
    calls.every((call) => call.kind === 'compound' && equal(call.args[0]!, subject))
  );
}

/**
 * The predicates whose stored facts cannot matter to a new case: those that the rules only ask
 * about the case itself, and the columns of rows that belong to one case, such as a customer's bills.
 */
export function findCaseFacts(schema: CaseSchema, reached: ReadonlySet<string>): Set<string> {
  const { knowledge } = schema;
  const aboutOthers = findCalled(
    knowledge,
    [...reached]
      .flatMap((predicate) => listRules(knowledge, predicate))
      .flatMap((rule) =>
        listCallees(knowledge, [rule]).filter((one) => !isAboutSameThing(rule, one)),
      ),
  );
  const [owned, shared] = [new Set<string>(), new Set<string>()];
  function visit(links: readonly LinkedTable[], isShared: boolean): void {
    for (const { through, direction, rows } of links.filter(({ isConsulted }) => isConsulted)) {
      const areShared = isShared || direction === 'to';
      const fields = direction === 'from' ? [through, ...rows.consulted] : rows.consulted;
      for (const { predicate } of fields) (areShared ? shared : owned).add(predicate);
      visit(rows.linked, areShared);
    }
  }
  visit(schema.linked, false);
  return new Set([
    ...schema.consulted.map(({ predicate }) => predicate).filter((one) => !aboutOthers.has(one)),
    ...[...owned].filter((predicate) => !shared.has(predicate)),
  ]);
}
