import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import type { Outputs } from '@/server/api/root';
import type { ShownConcept } from '../labels/answers';

export type ShownGuidelines = Outputs['guidelines']['get'];
export type ShownClass = ShownGuidelines['classes'][number];

export interface ClassDialogProps {
  concept: ShownConcept;
  item: ShownClass;
  onClose: () => void;
}

/** Without a version, today’s. Unless it is `live`, it is not read again after every event. */
export function useGuidelines(concept: string, version?: number, { live = true } = {}) {
  const input = { ...useWorkspace().scope, concept, version };
  return useQuery(useTRPC().guidelines.get.queryOptions(input, { meta: { live } }));
}

export function useGuidelinesAddress(concept: string) {
  const { path } = useWorkspace();
  return (version?: number) =>
    path(
      `/classify/classes?concept=${encodeURIComponent(concept)}${version ? `&version=${version}` : ''}`,
    );
}

const simplify = (text: string) => text.toLowerCase().replaceAll('_', ' ');

/** Whether a name holds each of the words that someone has typed. */
export const matchesName = (name: string, typed: string): boolean =>
  simplify(typed)
    .split(' ')
    .every((word) => simplify(name).includes(word));
