import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { defineCommand } from '@/server/workspace/core/command';
import { requireFound, type View } from '@/server/workspace/core/view';
import { instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import { loadOpenInquiry } from '../inquiry/inquiries';
import { QuestionSkipped, QuestionsResumed, VerdictWeighed } from './events';
import { standingVerdicts } from './evidence';
import { loadInduction, type InductionInquiry } from './inductions';

async function loadOpen(view: View, { inquiry }: { inquiry: number }): Promise<InductionInquiry> {
  const [record] = await Promise.all([
    loadInduction(view, inquiry),
    loadOpenInquiry(view, inquiry),
  ]);
  return record;
}

export const skipQuestion = defineCommand({
  name: 'SkipQuestion',
  permission: 'contribute',
  async load(view, input: { inquiry: number; instance: string }) {
    const record = await loadOpen(view, input);
    return {
      record,
      question: requireFound(
        await view.get(instances, instanceKey(record, input.instance)),
        'such question',
      ),
    };
  },
  decide({ inquiry }, { record: { concept, skipped }, question: { text, label } }) {
    if (label !== null || skipped.includes(text)) return [];
    if (skipped.length >= LIMITS.skippedQuestions) {
      throw new PrecedentError(
        'too-large',
        `${skipped.length} questions have been skipped. Propose the rule as it stands, or start from another solution.`,
      );
    }
    return [QuestionSkipped.with({ concept, inquiry, text })];
  },
});

export const resumeQuestions = defineCommand({
  name: 'ResumeQuestions',
  permission: 'contribute',
  load: loadOpen,
  decide: ({ inquiry }, { concept, status, ended }) =>
    status === 'asking' && ended === null ? [] : [QuestionsResumed.with({ concept, inquiry })],
});

export const weighVerdict = defineCommand({
  name: 'WeighVerdict',
  permission: 'contribute',
  async load(view, input: { inquiry: number; verdict: number; counts: boolean }) {
    const [record, [verdict]] = await Promise.all([
      loadOpen(view, input),
      standingVerdicts(view, [input.verdict]),
    ]);
    return {
      record,
      verdict: requireFound(
        verdict?.concept === record.concept ? verdict : undefined,
        `verdict ${input.verdict} on this concept`,
      ),
    };
  },
  decide({ inquiry, counts }, { record, verdict: { id, query, solution, accepted } }) {
    const own = query === record.query;
    if (own && accepted && solution === record.solution && !counts) {
      throw new PrecedentError(
        'bad-input',
        'The inquiry starts from this solution, so it cannot be left out.',
      );
    }
    const counted = own ? !record.leftOut.includes(id) : record.takenIn.includes(id);
    return counted === counts
      ? []
      : [VerdictWeighed.with({ concept: record.concept, inquiry, verdict: id, counts })];
  },
});
