import { useWorkspace } from '@/components/shell/workspace';
import { ButtonLink } from '@/components/ui/button';
import { Section } from '@/components/ui/card';

/** The way from Settings to the erasure page. */
export function ErasureSettings() {
  const { path } = useWorkspace();
  return (
    <Section
      title="Erasure"
      lead="Erase cases for good, and choose how long the values of decisions are kept."
    >
      <ButtonLink href={path('/settings/erasure')}>Erasure and retention</ButtonLink>
    </Section>
  );
}
