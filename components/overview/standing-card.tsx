import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Stages } from './stages';
import type { ShownStanding } from './types';

/** Where a concept stands, with the next step under it. */
export function StandingCard({ standing }: { standing: ShownStanding }) {
  const { path, can } = useWorkspace();
  const { title, text, links } = standing.next;
  return (
    <Card className="divide-y overflow-hidden !p-0">
      <Stages standing={standing} />
      <div
        role="group"
        aria-label="Next step"
        className="flex flex-wrap items-center gap-x-6 gap-y-3 bg-sunken/40 p-4"
      >
        <div className="min-w-0 flex-1 basis-72">
          <p className="text-xs font-medium text-muted">Next step</p>
          <p className="text-base font-semibold">{title}</p>
          <p className="text-muted">{text}</p>
        </div>
        <div className="flex max-w-full flex-wrap gap-2">
          {links
            .filter(({ needs }) => can(needs))
            .map(({ label, page }, at) => (
              <ButtonLink key={page} tone={at === 0 ? 'primary' : 'plain'} href={path(page)}>
                {label}
              </ButtonLink>
            ))}
        </div>
      </div>
    </Card>
  );
}
