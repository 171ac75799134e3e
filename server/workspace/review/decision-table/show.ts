/** A concept's decision table as pages show it: on both sides of a change, or on its own. */
import { isPrecedentError } from '@/server/errors';
import { defineTask } from '@/server/workspace/core/task';
import type { View } from '@/server/workspace/core/view';
import { findConceptRelease, loadRelease } from '@/server/workspace/data/rule-base/releases';
import {
  listTableRows,
  type RulesWithTable,
  saysNo,
  type TableRow,
} from '@/server/workspace/data/rule-base/table-rows';
import type { RuleChange, RuleEdit } from '../proposals/events';
import { type Ground, loadGround, planDraft } from '../proposals/plan';
import { loadProposal } from '../proposals/proposals';
import { releaseNumber } from '../releases/browse';
import { type LaidOutRule, openLayout, type TableLayout } from './layout';
import { type PairedRow, pairRows } from './pair-rows';

interface ShownRow extends LaidOutRule {
  /** The rule's number. A row that says no has none, and nor has a rule that is not released yet. */
  readonly id: number | null;
  readonly name: string;
  readonly rationale: string;
  /** The index of the row that it keeps or edits, in the table before. */
  readonly was: number | null;
  /** The rule as it is stored, where that also holds the exceptions of the rows above it. */
  readonly whole: string | null;
}

export const makeNewRow = (
  rule: LaidOutRule,
  { name = '', rationale = '' }: Partial<TableRow> = {},
): ShownRow => ({
  ...rule,
  id: null,
  name,
  rationale,
  was: null,
  whole: null,
});

function describeTable(layout: TableLayout) {
  const { concept, outcomes } = layout;
  return {
    kind: concept.kind,
    ordered: concept.classes !== null,
    outcomes,
    columns: layout.listColumns(),
  };
}

interface Sides {
  readonly before: RulesWithTable | undefined;
  readonly after: RulesWithTable | undefined;
  /** The first number that no released rule has. */
  readonly nextRule?: number;
  readonly isExplicit?: boolean;
}

async function compareTables(view: View, concept: string, sides: Sides) {
  const { nextRule = Infinity, isExplicit = false } = sides;
  const tables = [sides.before, sides.after].map(listTableRows);
  const clauses = tables.flat().map(({ clause }) => clause);
  const layout = await openLayout(view, concept, clauses);
  const [before, after] = tables.map((rows) =>
    rows.map((stored) => ({
      stored,
      laidOut: layout.layOut({ clause: stored.clause, saysNo: saysNo(stored) }),
    })),
  ) as [PairedRow[], PairedRow[]];
  const pairs = pairRows(before, after, isExplicit);
  function show({ stored, laidOut }: PairedRow, side: RulesWithTable, was: number | null) {
    const { rule = Infinity } = stored;
    const whole = side.rules.find(({ id }) => id === rule)?.clause ?? stored.clause;
    return {
      ...makeNewRow(laidOut, stored),
      id: rule < nextRule ? rule : null,
      was,
      whole: whole === stored.clause ? null : whole,
    };
  }
  return {
    before: before.map((row, at): ShownRow => show(row, sides.before!, at)),
    after: after.map((row, at): ShownRow => show(row, sides.after!, pairs[at]!)),
    /** A row for every case, from which a new one starts. */
    blank: makeNewRow(
      layout.layOut(layout.setOutcome(layout.makeBlank(), layout.outcomes[0]!.outcome)),
    ),
    ...describeTable(layout),
  };
}

/** As much of a change as still fits the rules in force. What it edited becomes a new row. */
function loosenChange({ base }: Ground, change: RuleChange): RuleEdit {
  const isInForce = (id: number) => !!base?.rules.some((rule) => rule.id === id);
  if (change.kind === 'edit') return { ...change, retire: change.retire.filter(isInForce) };
  const order = change.kind === 'reorder' && !base?.table?.some(saysNo) ? change.order : undefined;
  const rows = order && [...new Set(order)].map((rule) => ({ rule }));
  return { kind: 'edit', add: [], retire: [], ...(rows && { rows }) };
}

async function compareWithChange(view: View, concept: string, change: RuleChange) {
  const ground = await loadGround(view, concept, change);
  const { base, nextRule } = ground;
  const isExplicit = change.kind === 'edit' && change.rows !== undefined;
  async function compare(planned: RuleChange, isOutdated: boolean) {
    const sides = { before: base, after: planDraft(ground, planned), nextRule, isExplicit };
    return { ...(await compareTables(view, concept, sides)), base: base?.release ?? 0, isOutdated };
  }
  return compare(change, false).catch((error: unknown) => {
    if (!isPrecedentError(error) || error.code !== 'conflict') throw error;
    return compare(loosenChange(ground, change), true);
  });
}

/** Without a change, both sides are the rules in force. */
export const showDraftTable = defineTask({
  name: 'show-draft-table',
  run: (view, { concept, change }: { concept: string; change?: RuleChange }) =>
    compareWithChange(view, concept, change ?? { kind: 'refresh' }),
});

export const showReleasedTables = defineTask({
  name: 'show-released-tables',
  async run(view, { concept, from, to }: { concept: string; from: number; to: number }) {
    const before = await findConceptRelease(view, concept, await releaseNumber(view, from));
    const after = await findConceptRelease(view, concept, await releaseNumber(view, to));
    return compareTables(view, concept, { before, after });
  },
});

export const showProposalTable = defineTask({
  name: 'show-proposal-table',
  async run(view, input: { proposal: number }): ReturnType<typeof compareTables> {
    const { concept, change, release } = await loadProposal(view, input.proposal);
    if (release === null) return compareWithChange(view, concept, change);
    const after = await loadRelease(view, release);
    const before = await findConceptRelease(view, concept, release - 1);
    const isExplicit = change.kind === 'edit' && change.rows !== undefined;
    return compareTables(view, concept, { before, after, isExplicit });
  },
});

/** Rules that belong to no release or change, such as a learner's. */
export const showRulesAsRows = defineTask({
  name: 'show-rules-as-rows',
  async run(view, { concept, rules }: { concept: string; rules: readonly string[] }) {
    const layout = await openLayout(view, concept, rules);
    const rows = rules.map((clause) => makeNewRow(layout.layOut({ clause, saysNo: false })));
    return { rows, ...describeTable(layout) };
  },
});
