/** Tells the user how well the rules fit, and what stands in the way of a better fit. */
import { writePredicate } from '@/server/logic/syntax/write';
import type { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import type { Language } from '../coverage/language';
import { listSomeExamples } from '../examples';
import type { LearnerFinding } from '../method';
import type { LearningProblem } from '../task';

/** Examples that one finding lists. */
const MOST_LISTED = 1000;

function about(task: LearningProblem, examples: BitSet): { names: string; examples: number[] } {
  const members = [...examples.members()];
  const names = listSomeExamples(members.map((example) => task.examples[example]!.instance));
  return { names, examples: members.slice(0, MOST_LISTED) };
}

export function reportExceptions(task: LearningProblem, wrong: BitSet): LearnerFinding[] {
  if (wrong.isEmpty()) return [];
  const { names, examples } = about(task, wrong);
  const message = `The rules disagree with ${wrong.count()} of the ${wrong.size} examples: ${names}. No short rule sets them apart from the others.`;
  return [{ kind: 'exceptions', message, examples }];
}

/** Predicates that the bias offers and that no rule can use. */
export function unusablePredicates(
  { faults }: Coverage,
  { missing, modes, declared }: Language,
): LearnerFinding[] {
  const offered = new Set(modes.map(({ predicate }) => predicate));
  const findings = [...faults]
    .filter(
      ([predicate, reason]) =>
        (declared !== 'nothing' && offered.has(predicate)) || /^unknown|not defined/i.test(reason),
    )
    .map(([predicate, reason]) => ({
      kind: 'call-failed',
      message: `Some calls of ${writePredicate(predicate)} could not be used. ${reason}`,
    }));
  if (missing.length === 0) return findings;
  const names = missing.map(writePredicate).join(', ');
  return [
    {
      kind: 'undefined',
      message: `The bias names ${names}, of which the background has no facts or rules.`,
    },
    ...findings,
  ];
}

/** The arguments of the head about which no condition can say anything. */
export function unreachableArguments({ task }: Coverage, language: Language): LearnerFinding[] {
  const { headTypes, headRoles, modes, theoryModes, declared } = language;
  const used = new Set(
    [...modes, ...theoryModes].flatMap(({ args }) => args.map(({ type }) => type)),
  );
  return headTypes.flatMap((type, position) => {
    if (used.has(type) || headRoles[position] === 'constant') return [];
    const advice =
      declared === 'nothing'
        ? 'no fact of the background mentions its values. Add facts about them, or check their spelling'
        : `no predicate of the bias takes its type, ${type}. Declare one that does, or check the spelling of the type`;
    return {
      kind: 'unreachable-argument',
      message: `Argument ${position + 1} of ${writePredicate(task.target)} is unreachable: ${advice}.`,
    };
  });
}

export function whyNoRule(
  coverage: Coverage,
  { declared }: Language,
  limit: number | undefined,
): LearnerFinding {
  const changes = [
    'add facts that tell the examples apart',
    ...(declared === 'nothing' ? [] : ['allow more predicates in the bias']),
    ...(declared !== 'nothing' && coverage.task.bias.recursion === false
      ? ['enable recursion']
      : []),
    ...(limit === undefined ? [] : [`raise the limit of ${limit} on a rule’s conditions`]),
  ];
  const what = coverage.task.classes
    ? 'No rule predicts the class better than the default does'
    : 'No rule fits: none that was found covers more positive examples than negative ones';
  return { kind: 'no-rule', message: `${what}. You could ${changes.join(', or ')}.` };
}
