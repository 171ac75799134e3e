import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import { Time } from '@/components/ui/time';
import { useGuidelinesAddress } from './use-guidelines';

const SHOWN_AT_FIRST = 6;

export function Versions({ concept, shown }: { concept: string; shown: number }) {
  const { scope, nameOf } = useWorkspace();
  const [showsAll, setShowsAll] = useState(false);
  const address = useGuidelinesAddress(concept);
  const versions = useQuery(useTRPC().guidelines.versions.queryOptions({ ...scope, concept })).data;
  if (!versions?.length) return null;
  return (
    <Section title="Versions" lead="Each answer records the version that it was given under.">
      <Rows>
        {versions.slice(0, showsAll ? undefined : SHOWN_AT_FIRST).map((one, at) => (
          <LinkRow key={one.version} href={address(at === 0 ? undefined : one.version)}>
            <Badge tone={one.version === shown ? 'accent' : 'neutral'}>
              <span className="sr-only">Version </span>
              {one.version}
            </Badge>
            <span className="min-w-0 wrap-anywhere">
              {nameOf(one.actor)} {one.text}
              <span className="block text-xs text-muted">
                <Time value={one.time} />
              </span>
            </span>
          </LinkRow>
        ))}
      </Rows>
      {!showsAll && versions.length > SHOWN_AT_FIRST && (
        <Button size="small" onClick={() => setShowsAll(true)}>
          Show earlier versions
        </Button>
      )}
    </Section>
  );
}

/** Says beside an answer which guidelines it was given under, and opens them. */
export function GivenUnder({ concept, version }: { concept: string; version?: number | null }) {
  const address = useGuidelinesAddress(concept);
  if (!version) return null;
  return (
    <Link prefetch={false} href={address(version)} className="link block w-fit py-1 text-xs">
      Under guidelines version {version}
    </Link>
  );
}
