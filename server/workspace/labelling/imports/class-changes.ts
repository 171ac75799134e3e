/** What the preview says about labels whose classes have changed since the file was written. */
import { formatCount } from '@/server/counts';
import { isRetired } from '@/server/workspace/data/concepts/class-changes';
import { className, classSpelled, quoteClass } from '@/server/workspace/data/concepts/classes';
import type { TablePlan } from './plan-table';

export function listClassNotes({ concept, mapping, revisions }: TablePlan): string[] {
  const known = concept?.known;
  const own = revisions.find(({ revision }) => revision.concept === known?.id);
  if (!concept || !known?.classes || !own) return [];
  const renamed = (mapping.target?.column.meanings ?? []).flatMap((value, at) => {
    const label = concept.labels[at];
    if (!label || classSpelled([label], String(value)) || label === value) return [];
    return `“${value}” in the file is read as ${quoteClass(label)}, which is its name now.`;
  });

  const [outdated, retired] = [new Map<string, number>(), new Map<string, number>()];
  for (const { text, label } of own.rows) {
    if (label === undefined) continue;
    const wasSplit = own.existing.get(text)?.setAside?.some(({ split }) => split === label);
    const counts = wasSplit ? outdated : isRetired(known, label) ? retired : undefined;
    counts?.set(label, (counts.get(label) ?? 0) + 1);
  }
  return [
    ...new Set(renamed),
    ...[...outdated].map(
      ([label, cases]) =>
        `“${className(label)}” has been split. The file’s label is not taken for the ${formatCount(cases, 'case')} that went back to the queue.`,
    ),
    ...[...retired].map(
      ([label, cases]) =>
        `“${className(label)}” is retired. The file gives it to ${formatCount(cases, 'case')}, which new rules will not be learned from.`,
    ),
  ];
}
