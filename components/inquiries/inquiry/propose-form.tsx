'use client';
import { GitPullRequestArrow } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { MentionField } from '@/components/notices/mention-field';
import { ReviewerPicker } from '@/components/review/proposals/reviewers';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/disclosure';
import { Form, Input } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import { LIMITS } from '@/server/limits';
import type { ResultChoice } from '@/server/workspace/inquiries/inquiry/mode';
import { suggestProposalTitle } from '@/server/workspace/inquiries/inquiry/wording';
import type { ShownInquiry } from './types';

interface ProposeFormProps {
  inquiry: ShownInquiry;
  /** How many rules the page shows. */
  rules: number;
  /** Names the rules that the page shows, so that the server refuses if they have changed since. */
  shown: ResultChoice & { seen?: string[] };
  /** A better title than the usual one, where the mode can think of one. */
  suggestedTitle?: string;
  /** Set while the page's main action is another, such as answering a question. */
  secondary?: boolean;
}

/** Sends the rules of an inquiry of any mode to review. */
export function ProposeForm({
  inquiry,
  rules,
  shown,
  suggestedTitle,
  secondary,
}: ProposeFormProps) {
  const router = useRouter();
  const { can, path } = useWorkspace();
  const [typed, setTyped] = useState<string>();
  const [note, setNote] = useState('');
  const [reviewers, setReviewers] = useState<string[]>([]);
  const propose = useCommand(useTRPC().inquiries.propose.mutationOptions(), {
    inlineError: true,
    onSuccess: ({ id }) => router.push(path(`/review/${id}`)),
  });
  if (!inquiry.open || !can('contribute') || rules === 0) return null;

  const title = typed ?? suggestedTitle ?? suggestProposalTitle(inquiry.concept, rules);
  const leaving = propose.isPending || propose.isSuccess;
  const isRepeat = inquiry.status === 'proposed' && !leaving;
  return (
    <Form
      className="space-y-3"
      onSubmit={() =>
        leaving ||
        propose.mutate({
          ...shown,
          inquiry: inquiry.id,
          title,
          reviewers,
          description: note.trim() || undefined,
        })
      }
    >
      <div className="flex flex-wrap items-end gap-2">
        <Input
          label={rules === 1 ? 'Name of the rule' : 'Name of the rules'}
          className="flex-1 basis-56"
          required
          maxLength={LIMITS.nameLength}
          value={title}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button
          type="submit"
          tone={isRepeat || secondary ? 'plain' : 'primary'}
          icon={GitPullRequestArrow}
          busy={leaving}
        >
          {rules === 1 ? 'Propose this rule' : 'Propose these rules'}
        </Button>
      </div>
      {inquiry.inReview !== null && !leaving && (
        <p className="text-xs text-muted">
          Proposal {inquiry.inReview} from this inquiry is under review. If it holds the same rules,
          you will be taken to it, and no second proposal will be opened.
        </p>
      )}
      <ReviewerPicker value={reviewers} onChange={setReviewers} />
      <Disclosure summary="Add a note for the reviewer">
        <MentionField
          hideLabel
          label="Note for the reviewer"
          maxLength={LIMITS.noteLength}
          value={note}
          onChange={setNote}
        />
      </Disclosure>
      <ErrorNote error={propose.error} />
    </Form>
  );
}
