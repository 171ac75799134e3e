'use client';
import { useState } from 'react';
import { linkMatrixCells } from '@/components/cases/counts';
import { count } from '@/components/ui/format';
import { QualityReportView } from '@/components/ui/quality-report';
import { Segments } from '@/components/ui/tabs';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { ScoresProps } from './figures';

/** The report of quality of the rules as they would be, on each set of cases that there is one for. */
export function ProposalQuality({
  assessment: { labelled, heldOut },
  crossValidated,
  edited,
}: ScoresProps) {
  const [chosen, choose] = useState<string>();
  if (labelled.cases === 0) return null;
  const compare = (
    name: string,
    note: string,
    { before, after }: typeof labelled,
    ...where: string[]
  ) => ({
    name,
    note,
    report: after.quality,
    wrapCount: linkMatrixCells('current', ...where),
    compared: { title: 'Now', report: before.quality },
  });
  const validated = crossValidated?.quality &&
    !edited && {
      name: 'Unseen cases',
      note: `The method learned ${crossValidated.folds} more times, each time tested on cases held back from it.`,
      report: crossValidated.quality,
      compared: undefined,
      wrapCount: linkMatrixCells('heldOut'),
    };
  const views = [
    ...(validated ? [validated] : []),
    compare(
      'All labelled cases',
      'Rules look better than they are on cases that they were made from.',
      labelled,
    ),
    ...(heldOut.cases > 0
      ? [
          compare(
            'Labelled since',
            `The ${count(heldOut.cases, 'case')} that the rules were not made from.`,
            heldOut,
            makeFilter(COLUMN.heldOut, 'is', 'yes'),
          ),
        ]
      : []),
  ];
  const { name, note, report, compared, wrapCount } =
    views.find((view) => view.name === chosen) ?? views[0]!;
  return (
    <section aria-label="Quality of the rules" className="space-y-2">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <h3 className="font-medium">How well the rules would do</h3>
        {views.length > 1 && (
          <Segments
            label="Measured on"
            value={name}
            options={views.map((view) => [view.name, view.name] as const)}
            onChange={choose}
          />
        )}
      </div>
      <p className="text-xs text-muted">{note}</p>
      <QualityReportView
        report={report}
        title="With this change"
        compared={compared}
        wrapCount={wrapCount}
      />
    </section>
  );
}
