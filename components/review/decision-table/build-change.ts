import type { RuleEdit } from '@/server/workspace/review/proposals/events';
import type { TableRow } from './types';

/**
 * The change that turns the table in force into these rows. It gives a name or a rationale only
 * where that differs, so that it does not undo a colleague's renaming in the meantime.
 */
export function buildChange(
  before: readonly TableRow[],
  rows: readonly TableRow[],
  { withNotes = true, helpers }: { withNotes?: boolean; helpers?: string[] } = {},
): RuleEdit {
  const add: string[] = [];
  const kept = new Set<number>();
  const written = rows.map(({ clause, saysNo, name, rationale, was: place }) => {
    const was = place === null || saysNo ? undefined : before[place];
    const rule = was?.id ?? undefined;
    const known = rule === undefined ? { name: '', rationale: '' } : was!;
    const notes = withNotes && {
      ...(name !== known.name && { name }),
      ...(rationale !== known.rationale && { rationale }),
    };
    if (saysNo) return { no: clause, ...notes };
    if (rule === undefined) return { add: add.push(clause) - 1, ...notes };
    if (was!.clause !== clause) return { rule, add: add.push(clause) - 1, ...notes };
    kept.add(rule);
    return { rule, ...notes };
  });
  const retire = before.flatMap(({ id }) => (id === null || kept.has(id) ? [] : id));
  return { kind: 'edit', add, retire, rows: written, ...(helpers && { helpers }) };
}
