import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { readClause } from '@/server/logic/syntax/read';
import type { ReleasedRule } from './releases';

export interface DiffRow {
  readonly id: number;
  readonly status: 'kept' | 'moved' | 'added' | 'retired';
  readonly rule: RuleSentence;
}

/** `clause` is the text that is stored, so that a page can hand it back unchanged. */
export function ruleInWords(phrasebook: Phrasebook, clause: string): RuleSentence {
  return { ...phrasebook.rule(readClause(clause), { keepNames: true }), clause };
}

/** The rules after, in order, with each retired one where it stood. */
export function diffRules(
  phrasebook: Phrasebook,
  before: readonly ReleasedRule[],
  after: readonly ReleasedRule[],
): DiffRow[] {
  const has = (rules: readonly ReleasedRule[], { id }: ReleasedRule) =>
    rules.some((rule) => rule.id === id);
  const row = ({ id, clause }: ReleasedRule, status: DiffRow['status']) => ({
    id,
    status,
    rule: ruleInWords(phrasebook, clause),
  });
  const stayed = [
    before.filter((rule) => has(after, rule)),
    after.filter((rule) => has(before, rule)),
  ] as const;
  const placeIn = (rules: readonly ReleasedRule[], { id }: ReleasedRule) =>
    rules.findIndex((rule) => rule.id === id);

  const rows = after.map((rule) =>
    row(
      rule,
      !has(before, rule)
        ? 'added'
        : placeIn(stayed[0], rule) === placeIn(stayed[1], rule)
          ? 'kept'
          : 'moved',
    ),
  );
  before.forEach((rule, at) => {
    if (has(after, rule)) return;
    const predecessor = rows.findIndex(({ id }) => id === before[at - 1]?.id);
    rows.splice(predecessor + 1, 0, row(rule, 'retired'));
  });
  return rows;
}
