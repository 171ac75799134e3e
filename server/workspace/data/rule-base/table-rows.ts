/** A concept's rules as the rows of a decision table, which holds more than the rules alone do. */
import { z } from 'zod';

export const ruleNotesSchema = z.object({
  name: z.string().optional(),
  rationale: z.string().optional(),
});
export type RuleNotes = z.infer<typeof ruleNotesSchema>;

/**
 * The rules of a yes-or-no concept can only say yes. A row that says no is therefore no rule of its
 * own: it has no `rule`, and is written into each rule below it as an exception.
 */
export const tableRowSchema = ruleNotesSchema.extend({
  rule: z.int().optional(),
  /** The row's own conditions, without the exceptions that the rows above it add to its rule. */
  clause: z.string(),
  /** The rule that was edited into this one, if this release made that edit. */
  replaces: z.int().optional(),
});
export type TableRow = z.infer<typeof tableRowSchema>;

export interface RulesWithTable {
  readonly rules: readonly { readonly id: number; readonly clause: string }[];
  readonly table?: readonly TableRow[];
}

export const saysNo = (row: TableRow): boolean => row.rule === undefined;

/** A release stores a table only if that says more than its rules do. */
export function listTableRows(released: RulesWithTable | undefined): readonly TableRow[] {
  return released?.table ?? released?.rules.map(({ id, clause }) => ({ rule: id, clause })) ?? [];
}

/** Leaves out an empty name or rationale, so that equal rows are stored alike. */
export function pickNotes({ name, rationale }: RuleNotes = {}): RuleNotes {
  return { ...(name && { name }), ...(rationale && { rationale }) };
}

export function findRuleNotes(released: RulesWithTable | undefined, id: number): RuleNotes {
  return pickNotes(released?.table?.find(({ rule }) => rule === id));
}
