import Link from 'next/link';
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import type { AnswerChoice, ShownConcept } from '../labels/answers';
import { useGuidelinesAddress } from './use-guidelines';

interface ChangedNoticeProps {
  concept: ShownConcept;
  choices: readonly AnswerChoice[];
}

/** People answer by habit, so they are told above the card when a colleague changes what the keys mean. */
export function ChangedNotice({ concept, choices }: ChangedNoticeProps) {
  const now = { version: concept.guidelinesVersion, choices };
  const [known, setKnown] = useState(now);
  const address = useGuidelinesAddress(concept.id);
  if (now.version <= known.version) return null;
  const hasOtherKeys = known.choices.some(
    ({ key, value }) => key && choices.find((one) => one.key === key)?.value !== value,
  );
  return (
    <Notice
      tone="warn"
      action={
        <Button size="small" onClick={() => setKnown(now)}>
          Got it
        </Button>
      }
    >
      {hasOtherKeys
        ? 'The classes have just changed. Check which key gives which answer.'
        : 'The guidelines have just changed.'}{' '}
      <Link className="link" href={address()}>
        See what is new
      </Link>
    </Notice>
  );
}
