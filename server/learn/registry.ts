import { PrecedentError } from '@/server/errors';
import { combinedInduction } from './combined-induction/method';
import type { Method, MethodDescription } from './method';

/**
 * The methods that learn from labels. Each is loaded only when it is asked for, so that the command
 * starts quickly. Where two are equally suitable, the earlier is recommended.
 */
export const METHODS = new Map<string, () => Promise<Method>>([
  // One line each: ['name', async () => (await import('./name/method')).name],
  ['auto', async () => (await import('./auto/method')).auto],
  ['foil', async () => (await import('./foil/method')).foil],
  ['focl', async () => (await import('./focl/method')).focl],
  ['ebl', async () => (await import('./ebl/method')).ebl],
  ['version-space', async () => (await import('./version-space/method')).versionSpace],
  [
    'relational-version-space',
    async () => (await import('./relational-version-space/method')).relationalVersionSpace,
  ],
  ['structure', async () => (await import('./structure/method')).structure],
]);

/** The method that starts from an accepted solution. */
export const SOLUTION_METHOD: MethodDescription = combinedInduction;

export { DEFAULT_METHOD } from './default-method';
export const METHOD_NAMES: readonly string[] = [...METHODS.keys()];

export async function loadMethod(name: string): Promise<Method> {
  const load = METHODS.get(name);
  if (load) return load();
  const known = METHOD_NAMES.join(', ');
  throw new PrecedentError('bad-input', `There is no method "${name}". Choose from: ${known}.`);
}

export function loadMethods(): Promise<Method[]> {
  return Promise.all([...METHODS.keys()].map(loadMethod));
}

/**
 * How a method that the log names is shown. A log may name one that this version lacks, and then
 * its stored results are still shown, under its own name.
 */
export async function describeMethod(
  name: string,
): Promise<Pick<MethodDescription, 'title' | 'mode'>> {
  const method = name === SOLUTION_METHOD.name ? SOLUTION_METHOD : await METHODS.get(name)?.();
  return { title: method?.title ?? name, mode: method?.mode ?? 'in-one-go' };
}
