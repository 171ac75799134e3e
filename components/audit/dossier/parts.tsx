/** What the sections of both dossiers are built from. */
import type { ReactNode } from 'react';
import type { Outputs } from '@/server/api/root';

export type ReleaseDossier = NonNullable<Outputs['audit']['decisionDossier']['release']>;

export interface SectionProps {
  dossier: ReleaseDossier;
}

/** A list of terms and what they stand for. An entry that is false is left out. */
export function Entries({
  entries,
}: {
  entries: readonly (readonly [string, ReactNode] | false)[];
}) {
  return (
    <dl className="divide-y border-y">
      {entries
        .filter((entry) => entry !== false)
        .map(([term, value]) => (
          <div
            key={term}
            className="grid break-inside-avoid gap-x-4 py-1.5 sm:grid-cols-[11rem_minmax(0,1fr)]"
          >
            <dt className="text-muted">{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Subsection({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="break-inside-avoid space-y-2">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </div>
  );
}

export const joinWords = (words: readonly string[]) => new Intl.ListFormat('en-GB').format(words);
