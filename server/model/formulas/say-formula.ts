import { compound, variable } from '@/server/logic/term';
import { FORMULA_ROW, type Subject } from '../conditions/condition';
import { testCondition } from '../conditions/subjects';
import { toClause } from '../conditions/to-clause';
import type { Schema } from '../schema/schema';
import { Phrasebook } from '../wording/phrasebook';
import type { Sentence } from '../wording/sentence';

/** A column's formula in words, as it would read in a rule about the column's table. */
export function sayFormula(formula: Subject, schema: Schema): Sentence {
  const conditions = [testCondition(formula, { kind: 'present' })];
  const rule = toClause({ head: compound('row', [variable(FORMULA_ROW)]), conditions }, schema);
  return new Phrasebook([], schema).wordRule(rule).subject(formula);
}
