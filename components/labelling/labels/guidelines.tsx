import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';
import { Disclosure } from '@/components/ui/disclosure';
import type { ShownConcept } from './answers';

const BULLET = /^\s*[-*•]\s+/;

/** Plain text, in which lines that start with a dash are shown as a list. */
function Prose({ text }: { text: string }) {
  return text.split(/\n\s*\n/).map((block, at) => {
    const lines = block.split('\n');
    if (!lines.every((line) => BULLET.test(line))) {
      return (
        <p key={at} className="leading-relaxed whitespace-pre-wrap">
          {block}
        </p>
      );
    }
    return (
      <ul key={at} className="list-disc space-y-1 pl-5 leading-relaxed">
        {lines.map((line, index) => (
          <li key={index}>{line.replace(BULLET, '')}</li>
        ))}
      </ul>
    );
  });
}

export function Guidelines({ concept }: { concept: ShownConcept }) {
  const { can, path } = useWorkspace();
  return (
    <aside aria-label="Guidelines" className="min-w-0">
      <Disclosure open summary={<span className="font-medium">Guidelines</span>}>
        {concept.guidelines ? (
          <Prose text={concept.guidelines} />
        ) : (
          <p className="text-muted">
            There are none yet.{' '}
            {can('curate') && (
              <Link
                className="link"
                href={path(`/classify/settings?concept=${encodeURIComponent(concept.id)}`)}
              >
                Write some
              </Link>
            )}
          </p>
        )}
      </Disclosure>
    </aside>
  );
}
