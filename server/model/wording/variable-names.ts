import { isAnonymous } from '@/server/logic/syntax/write';
import { getPredicate, type Clause } from '@/server/logic/term';
import { countVariables, subterms } from '@/server/logic/terms';
import type { Template } from '@/server/logic/syntax/template';

/** A name such as `X`, `S0` or `_G12`, which tells a reader nothing. */
export function isTerse(name: string): boolean {
  return /^_*[A-Z]?_?\d*$/.test(name);
}

/** The name that a template gives to an argument. */
interface Role {
  readonly predicate: string;
  readonly name: string;
  readonly inHead: boolean;
}

/** The middle of parent(X, Z), parent(Z, Y) is both parent and child, so either name would mislead. */
function conflicting(roles: readonly Role[]): boolean {
  const names = new Map(roles.map(({ predicate, name }) => [predicate, name]));
  return roles.some(({ predicate, name }) => names.get(predicate) !== name);
}

/**
 * New names for a clause's terse variables. Each is named after the first argument that it fills,
 * or a later one if that name is taken; failing that, the name is numbered.
 */
export function readableNames(
  clause: Clause,
  templateOf: (predicate: string) => Template | undefined,
): Map<string, string> {
  const goals = [clause.head, ...clause.body];
  const counts = countVariables(goals);
  const rolesOf = new Map<string, Role[]>();
  for (const term of subterms(goals)) {
    if (term.kind !== 'compound') continue;
    const predicate = getPredicate(term);
    for (const [index, name] of templateOf(predicate)?.variables.entries() ?? []) {
      const argument = term.args[index]!;
      if (argument.kind !== 'variable' || !isTerse(argument.name) || isTerse(name)) continue;
      if (isAnonymous(argument.name) && counts.get(argument.name) === 1) continue;
      if (!rolesOf.has(argument.name)) rolesOf.set(argument.name, []);
      rolesOf.get(argument.name)!.push({ predicate, name, inHead: term === clause.head });
    }
  }

  const taken = new Set(counts.keys());
  const names = new Map<string, string>();
  for (const [old, roles] of rolesOf) {
    const first = roles[0]!;
    if (!first.inHead && conflicting(roles)) continue;
    let { name } = roles.find((role) => !taken.has(role.name)) ?? first;
    for (let number = 2; taken.has(name); number++) name = `${first.name}${number}`;
    taken.add(name);
    names.set(old, name);
  }
  return names;
}
