import { writeAtom } from '@/server/logic/syntax/atoms';
import { splitPredicate } from '@/server/logic/term';
import type { View } from '@/server/workspace/core/view';
import type { Scope } from './instance';
import { instanceId, instancesNamed } from './instances';

/** The id of the instance that a person means by a row's id, or by a whole case in Prolog. */
export async function findCase(
  view: View,
  scope: Scope,
  typed: string,
): Promise<string | undefined> {
  const name = writeAtom(splitPredicate(scope.concept).name);
  const text = typed.trim();
  const texts = [`${name}(${writeAtom(text)})`, `${name}(${text})`, text].map((one, at) =>
    at === 0 ? one : one.replace(/,\s+/g, ','),
  );
  return (await instancesNamed(view, scope, texts.map(instanceId)))[0]?.id;
}
