import { z } from 'zod';
import { ERASED_CONTENT } from '@/server/workspace/core/erasable';
import { hashSchema } from '@/server/workspace/core/content';
import { formatCount } from '@/server/counts';
import { defineEvent } from '@/server/workspace/core/event';
import { withLabelsHidden } from '@/server/workspace/labelling/labels/blindness';
import { decisionSummary } from '../deciding/events';

/** What really became of some decided cases. A later report on a decision replaces an earlier one. */
export const OutcomesReported = withLabelsHidden(
  defineEvent({
    type: 'OutcomesReported',
    schema: z.object({
      concept: z.string(),
      reports: z.array(z.object({ decided: decisionSummary, outcome: z.string() })),
    }),
    routine: true,
    erasable: ({ reports }) =>
      reports.map(({ decided: { decision } }, at) => ({
        at: ['reports', at, 'decided'],
        decision,
        blanks: { groups: undefined },
      })),
    describe: ({ concept, reports }, say) =>
      `reported the true outcomes of ${formatCount(reports.length, 'decision')} on ${say.concept(concept)}`,
    link: ({ data }) => `/decide/monitor?concept=${encodeURIComponent(data.concept)}`,
  }),
  () => true,
);

/** The file itself is kept, so that it can be downloaded with its outcomes beside its own columns. */
export const FileDecided = defineEvent({
  type: 'FileDecided',
  schema: z.object({
    concept: z.string(),
    name: z.string(),
    content: hashSchema,
    /** The decision on its first row. Those on the other rows follow it in the log. */
    first: z.int(),
    rows: z.int(),
  }),
  contents: ({ content }) => [content],
  erasable: ({ first }) => [{ decision: first, blanks: { content: ERASED_CONTENT } }],
  describe: ({ concept, name, rows }, say) =>
    `had ${formatCount(rows, 'case')} of ${say.concept(concept)} decided from “${name}”`,
  link: ({ position }) => `/decide/files/${position}`,
});
