import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import type { Place } from '@/server/errors';

/** A line of a source, as a link to it while that source exists. */
export function PlaceLink({ place: { file, line } }: { place: Place }) {
  const { scope, path } = useWorkspace();
  const sources = useQuery(
    useTRPC().knowledge.sources.queryOptions(scope, { staleTime: Infinity }),
  ).data;
  const source = sources?.find(({ name }) => name === file);
  const text = file ? `${file}, line ${line}` : `line ${line}`;
  if (!source) return <span>{text}</span>;
  return (
    <Link className="link" href={path(`/knowledge/sources/${source.id}?line=${line}`)}>
      {text}
    </Link>
  );
}
