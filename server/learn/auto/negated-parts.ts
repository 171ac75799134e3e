/**
 * "No order is late" is beyond any one condition, and its opposite is an ordinary rule. So the
 * parts of rules for the negative examples, each denied as a whole, are offered as tests.
 */
import { conjunction, renameClause, listVariables } from '@/server/logic/terms';
import type { Coverage } from '../coverage/coverage';
import { independentParts } from '../coverage/literal';
import { sumBits, type PricedLiteral, type CandidateRule } from './rule';
import { NEGATION_BITS } from './refinements/vocabulary';
import { writeRule } from './write-rule';

export function listNegatedParts(
  coverage: Coverage,
  opposite: readonly CandidateRule[],
): PricedLiteral[] {
  const width = coverage.head.length;
  return opposite
    .flatMap(({ conditions }) => independentParts(conditions, width))
    .filter((part) => part.some(({ branches }) => branches))
    .flatMap((part, number) => {
      const { head, body } = renameClause(
        writeRule(coverage, part).clause,
        (index) => `Denied${number}_${index}`,
      );
      const parameters = listVariables(head);
      // One goal is denied by an ordinary condition, and a constant in the head cannot be denied.
      if (body.length < 2 || parameters.length < width) return [];
      return {
        relation: coverage.goalRelation(conjunction(body), parameters),
        args: [...coverage.head.keys()],
        negated: true,
        bits: NEGATION_BITS + sumBits(part),
      };
    });
}
