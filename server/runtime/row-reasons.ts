/** The reasons for a decision of the fast path. They are worded as `reasons.ts` words the prover's. */
import type { SourceRule } from '@/server/logic/knowledge/source';
import type { Constant } from '@/server/logic/term';
import type { Condition, Subject } from '@/server/model/conditions/condition';
import {
  prepareConditions,
  prepareSubject,
  type RowEvaluation,
} from '@/server/model/conditions/evaluate';
import type { RowCell } from '@/server/model/conditions/row-reader';
import { toConstant } from '@/server/model/values/read-value';
import type { Phrasebook, RuleWording } from '@/server/model/wording/phrasebook';
import type { CaseEvidence } from '@/server/model/wording/reasons';
import { NeedsProver, type Row } from './case-rows';
import { MOST_VALUES } from './evidence';
import { BY_DEFAULT, KNOWN_FACT, MOST_REASONS, REFERRED_BY_DEFAULT, sayFailure } from './reasons';
import { dropReferral } from './refer';
import { type RowDecision, type RowRules, unlessProverIsNeeded } from './row-rules';

/** Of the rules that do not apply, only those that came closest are told. */
const MOST_FAILURES = 5;

/** One rule's conditions, ready to be tested and worded for one row after another. */
class WordedRule implements CaseEvidence {
  private readonly conditions: readonly Condition[];
  private readonly wording: RuleWording;
  private readonly evaluation: RowEvaluation<Row>;
  private readonly tests = new Map<Condition, (row: Row) => boolean>();
  private readonly readers = new Map<Subject, (row: Row) => RowCell>();
  private row!: Row;

  constructor(
    private readonly rule: SourceRule,
    phrasebook: Phrasebook,
    { schema, reader }: RowRules,
  ) {
    this.wording = phrasebook.wordRule(dropReferral(rule));
    this.conditions = this.wording.lines.flatMap(({ conditions }) => conditions);
    this.evaluation = { schema, reader, row: this.wording.caseRow ?? '' };
  }

  holds(condition: Condition): boolean {
    let test = this.tests.get(condition);
    if (!test) this.tests.set(condition, (test = prepareConditions([condition], this.evaluation)));
    return test(this.row);
  }

  findValues(subject: Subject): Constant[] {
    let read = this.readers.get(subject);
    if (!read) this.readers.set(subject, (read = prepareSubject(subject, this.evaluation)));
    const cell = read(this.row);
    if (typeof cell === 'object') return cell.slice(0, MOST_VALUES).map(toConstant);
    return cell === undefined ? [] : [toConstant(cell)];
  }

  explainSuccess(row: Row): string[] {
    this.row = row;
    return this.conditions
      .slice(0, MOST_REASONS + 1)
      .map((condition) => this.wording.reasonText(condition, this));
  }

  /** The share of the conditions that hold before the first that fails. */
  measureCloseness(row: Row): number {
    return this.findFailure(row) / this.conditions.length;
  }

  explainFailure(row: Row): string {
    const failed = this.conditions[this.findFailure(row)]!;
    return sayFailure(this.rule, this.wording.reasonText(failed, this));
  }

  private findFailure(row: Row): number {
    this.row = row;
    for (let at = 0; at < this.conditions.length; at++)
      if (!this.holds(this.conditions[at]!)) return at;
    throw new NeedsProver();
  }
}

const worded = new WeakMap<RowRules, WeakMap<Phrasebook, WordedRule[]>>();

function getWordedRules(prepared: RowRules, phrasebook: Phrasebook): WordedRule[] {
  let byPhrasebook = worded.get(prepared);
  if (!byPhrasebook) worded.set(prepared, (byPhrasebook = new WeakMap()));
  let rules = byPhrasebook.get(phrasebook);
  if (!rules) {
    rules = prepared.rules.map(({ rule }) => new WordedRule(rule, phrasebook, prepared));
    byPhrasebook.set(phrasebook, rules);
  }
  return rules;
}

/** Undefined where the phrasebook reads a rule as plain Prolog, whose reasons come from its proof. */
export function listRowReasons(
  phrasebook: Phrasebook,
  { decision: { kind, rule }, prepared, row, passedOver }: RowDecision,
): string[] | undefined {
  return unlessProverIsNeeded(() => {
    const rules = getWordedRules(prepared, phrasebook);
    if (!rule) return explainFailures(rules, row);
    const reasons = rules[passedOver]!.explainSuccess(row);
    if (reasons.length > 0) return reasons;
    if (kind === 'refer') return [REFERRED_BY_DEFAULT];
    if (rule.promoted === undefined) return [KNOWN_FACT];
    const earlier = kind === 'class' ? rules.slice(0, passedOver) : [];
    return [BY_DEFAULT, ...explainFailures(earlier, row)];
  });
}

/** Keeps the closest few in order by insertion, which costs far less than sorting all the rules. */
function explainFailures(rules: readonly WordedRule[], row: Row): string[] {
  const closest: { rule: WordedRule; closeness: number }[] = [];
  for (const rule of rules) {
    const closeness = rule.measureCloseness(row);
    let at = closest.length;
    for (; at > 0 && closest[at - 1]!.closeness < closeness; at--)
      if (at < MOST_FAILURES) closest[at] = closest[at - 1]!;
    if (at < MOST_FAILURES) closest[at] = { rule, closeness };
  }
  return closest.map(({ rule }) => rule.explainFailure(row));
}
