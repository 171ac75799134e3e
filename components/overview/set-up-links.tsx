import { addConcept } from '@/components/shell/use-outline';
import { useWorkspace } from '@/components/shell/workspace';
import { LinkRow, Rows, Section } from '@/components/ui/card';
import type { ShownStanding } from './types';

/** The ways to change how a concept is set up, for those who may. */
export function SetUpLinks({ standing: { concept, tables } }: { standing: ShownStanding }) {
  const { path, can } = useWorkspace();
  if (!can('curate')) return null;
  const links = [
    {
      page: addConcept('/classify/settings', concept),
      title: 'Classes, guidelines and who answers',
      text: 'How many answers each case needs, and what settles its label.',
    },
    ...tables.flatMap(({ source, name }) => [
      {
        page: `/knowledge/sources/${source}/columns`,
        title: `Columns of ${name}`,
        text: 'Which columns rules may use, which are protected, and calculated columns.',
      },
      {
        page: `/knowledge/import?source=${source}`,
        title: `Update ${name}`,
        text: 'Import more rows, or a corrected file. You see what changes first.',
      },
    ]),
  ];
  return (
    <Section title="Set-up">
      <Rows>
        {links.map(({ page, title, text }) => (
          <LinkRow key={page} href={path(page)}>
            <span className="min-w-0">
              <span className="block font-medium">{title}</span>
              <span className="text-xs text-muted">{text}</span>
            </span>
          </LinkRow>
        ))}
      </Rows>
    </Section>
  );
}
