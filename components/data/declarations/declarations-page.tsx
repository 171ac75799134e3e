'use client';
import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useState } from 'react';
import { KnowledgeFrame } from '@/components/data/knowledge/knowledge-frame';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { SentenceText } from '@/components/ui/sentence';
import { plainSentence } from '@/server/model/wording/sentence';
import { DeclarationForm, type DeclarationFormKind, type Listing } from './declaration-form';

const KINDS: readonly { kind: DeclarationFormKind; title: string; lead: string; add: string }[] = [
  {
    kind: 'hierarchy',
    title: 'Kinds',
    lead: 'If a door and a window are both apertures, a rule can say “any aperture”.',
    add: 'Add a kind',
  },
  {
    kind: 'linear',
    title: 'Ranges',
    lead: 'The lowest and the highest that a number can be. A rule can ask for any stretch between them.',
    add: 'Add a range',
  },
  {
    kind: 'symmetric',
    title: 'Relations that go both ways',
    lead: 'If a roof touches a wall, the wall touches the roof.',
    add: 'Add a two-way relation',
  },
  {
    kind: 'inverse',
    title: 'Relations that mirror each other',
    lead: 'If a door is left of a window, the window is right of the door.',
    add: 'Add a pair',
  },
  {
    kind: 'generalisation',
    title: 'Generalisation rules',
    lead: 'If “inside” and “touches” may both be widened to “is joined to”, one rule can cover both.',
    add: 'Add a generalisation rule',
  },
];

export function DeclarationsPage() {
  const { scope, path } = useWorkspace();
  const query = useQuery(useTRPC().declarations.list.queryOptions(scope));
  return (
    <KnowledgeFrame>
      <Loaded query={query} rows={5}>
        {(listing) => (
          <>
            <p className="max-w-2xl text-muted">
              Declarations tell a learner how it may generalise, over kinds and over ranges. They
              change no case, and no rule that is in force.
              {listing.more > 0 &&
                ` ${count(listing.more, 'more is', 'more are')} not listed here.`}
              {listing.sources.map(({ id, name }, at) => (
                <span key={id}>
                  {at === 0 ? ' They are kept, with their history, in ' : ' and '}
                  <Link className="text-accent underline" href={path(`/knowledge/sources/${id}`)}>
                    {name}
                  </Link>
                  {at === listing.sources.length - 1 && '.'}
                </span>
              ))}
            </p>
            {KINDS.map((kind) => (
              <Declarations key={kind.kind} {...kind} listing={listing} />
            ))}
          </>
        )}
      </Loaded>
    </KnowledgeFrame>
  );
}

function Declarations({
  kind,
  title,
  lead,
  add,
  listing,
}: (typeof KINDS)[number] & { listing: Listing }) {
  const mayEdit = useWorkspace().can('curate');
  const [isAdding, setAdding] = useState(false);
  const remove = useCommand(useTRPC().declarations.remove.mutationOptions());
  const own = listing.declarations.filter((each) => each.kind === kind);
  return (
    <Section
      title={title}
      lead={lead}
      actions={mayEdit && !isAdding && <Button onClick={() => setAdding(true)}>{add}</Button>}
    >
      <Rows>
        {own.map(({ sentence, source, text }, at) => (
          <Row key={at} className="flex items-center justify-between gap-4 leading-relaxed">
            <SentenceText sentence={sentence} />
            {mayEdit && (
              <Button
                size="small"
                tone="ghost"
                aria-label={`Remove: ${plainSentence(sentence)}`}
                busy={remove.isPending && remove.variables.text === text}
                onClick={() => remove.mutate({ source, text })}
              >
                Remove
              </Button>
            )}
          </Row>
        ))}
        {own.length === 0 && !isAdding && <Row className="text-muted">None declared.</Row>}
        {isAdding && (
          <Row>
            <DeclarationForm kind={kind} listing={listing} onDone={() => setAdding(false)} />
          </Row>
        )}
      </Rows>
    </Section>
  );
}
