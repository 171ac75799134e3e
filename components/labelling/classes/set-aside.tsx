import { outcomeName } from '@/components/review/releases/outcome';
import { useWorkspace } from '@/components/shell/workspace';
import type { Outputs } from '@/server/api/root';
import { answerName } from '../labels/answers';

/** What was said about a case before its class was split, as the last item in the list of its answers. */
export function SetAsideAnswers({ item }: { item: Outputs['labels']['cases']['items'][number] }) {
  const { nameOf } = useWorkspace();
  if (item.setAside.length === 0) return null;
  const splits = new Set(item.setAside.map(({ split }) => `“${outcomeName(split)}”`));
  const said = item.setAside.map(({ kind, by, answer }) => {
    const name = `“${answerName([], answer)}”`;
    if (kind === 'import') return `The imported label was ${name}.`;
    return `${by === null ? 'Someone' : nameOf(by)} ${kind === 'answer' ? 'answered' : 'decided'} ${name}.`;
  });
  return (
    <li className="col-span-full text-muted">
      Set aside since the split of {[...splits].join(' and ')}: {said.join(' ')}
    </li>
  );
}
