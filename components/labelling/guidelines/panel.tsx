import Link from 'next/link';
import { useState } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import { Input } from '@/components/ui/field';
import type { ShownConcept } from '../labels/answers';
import { ExamplesDisclosure } from './examples';
import { Prose } from './prose';
import { matchesName, useGuidelines, useGuidelinesAddress } from './use-guidelines';

/** From this many described classes on, the panel can be searched. */
const MANY = 8;

/** The guidelines beside the card, in the version that the next answer will be recorded under. */
export function GuidelinesPanel({ concept }: { concept: ShownConcept }) {
  const { can } = useWorkspace();
  const { id, guidelinesVersion: version, guidelines: text } = concept;
  const [search, setSearch] = useState('');
  const address = useGuidelinesAddress(id);
  const classes = useGuidelines(id, version, { live: false }).data?.classes;
  const described = (classes ?? []).filter(
    ({ isRetired, description, examples }) => !isRetired && (description || examples.length > 0),
  );
  return (
    <aside aria-label="Guidelines" className="min-w-0 space-y-2">
      <Disclosure open summary={<span className="font-medium">Guidelines</span>}>
        {text && <Prose text={text} />}
        {described.length >= MANY && (
          <Input
            type="search"
            label="Look up a class"
            hideLabel
            placeholder="Look up a class"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
        )}
        {described
          .filter(({ name }) => matchesName(name, search))
          .map((item) => (
            <div key={item.value} className="space-y-1 border-t pt-2">
              <h3 className="font-medium wrap-anywhere">{item.name}</h3>
              {item.description && <Prose text={item.description} />}
              <ExamplesDisclosure item={item} open={described.length < MANY} />
            </div>
          ))}
        {classes && !text && described.length === 0 ? (
          <p className="text-muted">
            There are none yet.{' '}
            {can('curate') && (
              <Link className="link" href={address()}>
                Write some
              </Link>
            )}
          </p>
        ) : (
          <p className="text-xs text-muted">
            <Link className="link" href={address()}>
              Version {version}
            </Link>
          </p>
        )}
      </Disclosure>
    </aside>
  );
}
