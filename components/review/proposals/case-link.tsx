import { CaseSummary } from '@/components/cases/case-summary';
import { CasePageLink } from '@/components/cases/links';
import { SentenceText } from '@/components/ui/sentence';
import type { Sentence } from '@/server/model/wording/sentence';

/** A case in words. One that the workspace holds as an instance links to its own page, in a new tab so that a draft is not lost. */
export function CaseLink({
  concept,
  instance,
  sentence,
}: {
  concept: string;
  instance?: string | null;
  sentence: Sentence;
}) {
  if (!instance) return <SentenceText sentence={sentence} />;
  return (
    <>
      <CasePageLink concept={concept} instance={instance} target="_blank">
        <SentenceText sentence={sentence} />
      </CasePageLink>
      <CaseSummary concept={concept} instance={instance} />
    </>
  );
}
