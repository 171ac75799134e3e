'use client';
import { useSearchParams } from 'next/navigation';
import { ButtonLink } from '@/components/ui/button';
import { Loaded } from '@/components/ui/loaded';
import { Notice } from '@/components/ui/notice';
import { GeneralText } from '../guidelines/general-text';
import { useGuidelines, useGuidelinesAddress } from '../guidelines/use-guidelines';
import { Versions } from '../guidelines/versions';
import type { ShownConcept } from '../labels/answers';
import { ClassifyFrame } from '../labels/frame';
import { ClassList } from './class-list';
import { OutdatedRules } from './outdated-rules';

export function ClassesPage() {
  return (
    <ClassifyFrame>{({ concept }) => <ClassesAndGuidelines concept={concept} />}</ClassifyFrame>
  );
}

function ClassesAndGuidelines({ concept }: { concept: ShownConcept }) {
  const version = Number(useSearchParams().get('version')) || undefined;
  const query = useGuidelines(concept.id, version);
  const address = useGuidelinesAddress(concept.id);
  return (
    <Loaded query={query} rows={5}>
      {(guidelines) => (
        <>
          {guidelines.version < guidelines.latest ? (
            <Notice
              tone="warn"
              title={`This is version ${guidelines.version} of ${guidelines.latest}`}
              action={<ButtonLink href={address()}>See today’s</ButtonLink>}
            >
              It shows the classes and the guidelines as they were then.
            </Notice>
          ) : (
            <OutdatedRules concept={concept.id} />
          )}
          <div className="grid items-start gap-x-10 gap-y-8 lg:grid-cols-[minmax(0,3fr)_minmax(0,2fr)]">
            <ClassList concept={concept} guidelines={guidelines} />
            <div className="min-w-0 space-y-8">
              <GeneralText concept={concept.id} guidelines={guidelines} />
              <Versions concept={concept.id} shown={guidelines.version} />
            </div>
          </div>
        </>
      )}
    </Loaded>
  );
}
