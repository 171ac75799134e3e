import { MessageCircleQuestion, Upload } from 'lucide-react';
import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';

const FROM_A_SPREADSHEET = [
  ['Bring your cases', 'Each row of a spreadsheet becomes a case.'],
  ['Label them', 'Use the decisions that are in the file, or let the team answer.'],
  ['Learn or write rules', 'See how well they do on cases that they have not seen.'],
  ['Review and release', 'A colleague approves the rules, and they decide new cases.'],
] as const;

const FROM_PROLOG = [
  ['Ask a question', 'You see each way in which it holds, with its proof.'],
  ['Accept a solution', 'Choose the reasoning that you mean, and reject the others.'],
  ['Answer a few questions', 'They show which parts of the solution matter.'],
  ['Review and release', 'A colleague approves the rule, and later queries use it.'],
] as const;

/** What a workspace that has no concept yet is for, and how to begin. */
export function FirstSteps({ usesProlog }: { usesProlog: boolean }) {
  const { path, can } = useWorkspace();
  const mayAsk = usesProlog && can('contribute');
  return (
    <Section title="From cases to a rule">
      <Card className="space-y-5 sm:p-5">
        <ol className="grid gap-x-6 gap-y-4 sm:grid-cols-2 lg:grid-cols-4">
          {(usesProlog ? FROM_PROLOG : FROM_A_SPREADSHEET).map(([title, text], at) => (
            <li key={title} className="flex gap-2.5">
              <span className="grid size-5 shrink-0 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent">
                {at + 1}
              </span>
              <span className="min-w-0">
                <span className="block font-medium">{title}</span>
                <span className="text-muted">{text}</span>
              </span>
            </li>
          ))}
        </ol>
        <div className="flex flex-wrap items-center gap-2">
          {mayAsk && (
            <ButtonLink tone="primary" icon={MessageCircleQuestion} href={path('/ask')}>
              Ask a question
            </ButtonLink>
          )}
          {can('curate') && (
            <ButtonLink
              tone={mayAsk ? 'plain' : 'primary'}
              icon={Upload}
              href={path('/knowledge/import')}
            >
              Import a spreadsheet
            </ButtonLink>
          )}
          {can('curate') && !usesProlog && (
            <ButtonLink tone="ghost" href={path('/knowledge')}>
              Start from Prolog
            </ButtonLink>
          )}
          {!can('curate') && !mayAsk && (
            <p className="text-muted">An owner or a reviewer brings the first cases.</p>
          )}
        </div>
      </Card>
    </Section>
  );
}
