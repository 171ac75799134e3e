/** Tells the user how well the rules fit, and what stands in the way of a better fit. */
import { formatNumber } from '@/server/counts';
import { writePredicate } from '@/server/logic/syntax/write';
import type { BitSet } from '../coverage/bit-set';
import type { Coverage } from '../coverage/coverage';
import type { Language } from '../coverage/language';
import { calledPredicates } from '../dependencies';
import { listSomeExamples } from '../examples';
import type { LearnerFinding } from '../method';
import type { LearningProblem } from '../task';
import { SearchSpace } from './refinements/search-space';
import { buildRefinementVocabulary } from './refinements/vocabulary';

/** Examples that one finding lists. */
const MOST_LISTED = 1000;
const MOST_NAMED = 8;

function about(task: LearningProblem, examples: BitSet): { names: string; examples: number[] } {
  const members = [...examples.members()];
  const names = listSomeExamples(members.map((example) => task.examples[example]!.instance));
  return { names, examples: members.slice(0, MOST_LISTED) };
}

export function reportExceptions(task: LearningProblem, wrong: BitSet): LearnerFinding[] {
  if (wrong.isEmpty()) return [];
  const { names, examples } = about(task, wrong);
  const message = `The rules disagree with ${formatNumber(wrong.count())} of the ${formatNumber(wrong.size)} examples: ${names}. No short rule sets them apart from the others.`;
  return [{ kind: 'exceptions', message, examples }];
}

/** Predicates that the bias offers and that no rule can use. */
export function unusablePredicates(
  coverage: Coverage,
  { missing, modes, declared }: Language,
): LearnerFinding[] {
  const { faults } = coverage;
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
  if (declared !== 'nothing') findings.push(...reportLeftOutFacts(coverage, offered));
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

/** Facts that tell some cases from others, and that the bias keeps from every rule. */
function reportLeftOutFacts(
  { knowledge, head, task }: Coverage,
  offered: ReadonlySet<string>,
): LearnerFinding[] {
  const reached = calledPredicates(knowledge, offered);
  const cases = [...new Set(head[0])];
  const leftOut = knowledge.predicates().filter((predicate) => {
    const facts =
      reached.has(predicate) || predicate === task.target
        ? undefined
        : knowledge.relation(predicate);
    if (!facts?.columns.length) return false;
    const known = cases.filter((value) => facts.index(0).groupOf(value) >= 0).length;
    const isAboutCases = 2 * known > new Set(facts.columns[0]).size;
    return isAboutCases && (known < cases.length || facts.columns.length > 1);
  });
  if (leftOut.length === 0) return [];
  const names = leftOut.slice(0, MOST_NAMED).map(writePredicate).join(', ');
  const message = `The background has facts about the cases that the bias does not let rules use: ${names}. Declare any of them that may matter.`;
  return [{ kind: 'left-out', message }];
}

/** The arguments of the head about which no condition can say anything. */
export function unreachableArguments({ task }: Coverage, language: Language): LearnerFinding[] {
  const { headTypes, headRoles, modes, theoryModes, declared } = language;
  const used = new Set(
    [...modes, ...theoryModes].flatMap(({ args }) => args.map(({ type }) => type)),
  );
  return headTypes.flatMap((type, position) => {
    if (used.has(type) || headRoles[position] === 'constant') return [];
    const things =
      headTypes.length === 1
        ? 'the cases'
        : `what stands in place ${position + 1} of ${writePredicate(task.target)}`;
    const advice =
      declared === 'nothing'
        ? 'the data says nothing of them. Add data about them, or check their spelling'
        : `no predicate of the bias takes their type, ${type}. Declare one that does, or check the spelling of the type`;
    return {
      kind: 'unreachable-argument',
      message: `No rule can say anything about ${things}: ${advice}.`,
    };
  });
}

export function whyNoRule(
  coverage: Coverage,
  language: Language,
  limit: number | undefined,
): LearnerFinding {
  const { declared } = language;
  const { own } = new SearchSpace(coverage, buildRefinementVocabulary(coverage, language, 'wide'))
    .root;
  const areAlike =
    !coverage.meter.stopped && own.tests.length + own.scales.length + own.branches.length === 0;
  const changes = [
    'add data that tells the cases apart',
    ...(declared === 'nothing' ? [] : ['allow more predicates in the bias']),
    ...(declared !== 'nothing' && coverage.task.bias.recursion === false
      ? ['enable recursion']
      : []),
    ...(limit === undefined || areAlike
      ? []
      : [`raise the limit of ${limit} on a rule’s conditions`]),
  ];
  const what = areAlike
    ? 'No rule fits: the data that rules may use says the same about every case'
    : coverage.task.classes
      ? 'No rule predicts the class better than the default does'
      : 'No rule fits: no conditions were found that tell the positive examples from the negative ones';
  return { kind: 'no-rule', message: `${what}. You could ${changes.join(', or ')}.` };
}
