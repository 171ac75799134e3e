import { LIMITS } from '@/server/limits';
import type { Knowledge } from '@/server/logic/knowledge';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  getArguments,
  compound,
  getPredicate,
  variable,
  type Clause,
  type Term,
} from '@/server/logic/term';
import { conjuncts, equal, isGround, listItems } from '@/server/logic/terms';
import { LibraryGoals } from '../library-goals';
import type { ValueClass } from './space';

/** `is_a(Type, Child, Parent)`, or `is_a(Child, Parent)`. */
interface Link {
  readonly fact: readonly Term[];
  readonly type: string | undefined;
  readonly child: Term;
  readonly parent: Term;
}

const plain = (term: Term) => writeTerm(term, { quoted: false });

/** What the knowledge says about its own values, in the facts that a task's bias would hold. */
export class ValueDeclarations {
  private readonly links: readonly Link[];

  constructor(private readonly knowledge: Knowledge) {
    this.links = [...this.facts('is_a/3'), ...this.facts('is_a/2')].map((fact) => ({
      fact,
      type: fact.length === 3 ? plain(fact[0]!) : undefined,
      child: fact.at(-2)!,
      parent: fact.at(-1)!,
    }));
  }

  /** From `type(parent, (person, person))`, the type of the first argument that the variable fills. */
  typeOf({ head, body }: Clause, name: string): string | undefined {
    for (const [predicate, tuple] of this.facts('type/2')) {
      const types = listItems(tuple!) ?? conjuncts(tuple!);
      for (const goal of [head, ...body]) {
        if (
          goal.kind !== 'compound' ||
          getPredicate(goal) !== `${plain(predicate!)}/${types.length}`
        )
          continue;
        const type = types[goal.args.findIndex((arg) => equal(arg, variable(name)))];
        if (type) return plain(type);
      }
    }
    // With no types declared, a hierarchy goes by the name of the predicate whose value it orders.
    const isValueOf = (goal: Term, type: string | undefined) =>
      goal.kind === 'compound' && goal.name === type && equal(goal.args.at(-1)!, variable(name));
    return this.links.find(({ type }) => body.some((goal) => isValueOf(goal, type)))?.type;
  }

  isLinear(type: string): boolean {
    return this.facts('linear/3').some(([declared]) => plain(declared!) === type);
  }

  /** The classes above a value. Where it has several parents, the first that is declared counts. */
  hierarchyAbove(
    name: string,
    value: Term,
    declaredType?: string,
  ): { type?: string; classes: ValueClass[] } {
    const first = this.links.find(
      ({ child, type }) => equal(child, value) && (!type || !declaredType || type === declaredType),
    );
    const own = first ? this.links.filter(({ type }) => type === first.type) : [];
    const below = new Map<string, Term[]>();
    for (const { child, parent } of own) {
      const key = writeTerm(parent);
      if (!below.has(key)) below.set(key, []);
      below.get(key)!.push(child);
    }
    const classes: ValueClass[] = [];
    const climbed = new Set<Link>();
    for (let link = first; link && !climbed.has(link);) {
      climbed.add(link);
      const { parent, fact } = link;
      const members = descendants(below, parent);
      if (members.length > LIMITS.scaleValues) break;
      const direct =
        new Set(below.get(writeTerm(parent))!.map((child) => writeTerm(child))).size ===
        members.length;
      // One call of is_a goes down one level, so a deeper class is spelled out.
      const test = direct
        ? compound('is_a', fact.with(-2, variable(name)))
        : new LibraryGoals(this.knowledge).oneOf(variable(name), members);
      if (members.length > (classes.at(-1)?.members.length ?? 1))
        classes.push({ name: parent, members, test });
      link = own.find(({ child }) => equal(child, parent));
    }
    return { type: first?.type, classes };
  }

  private facts(predicate: string): (readonly Term[])[] {
    return [...this.knowledge.clauses(predicate)]
      .filter(({ head, body }) => body.length === 0 && isGround(head))
      .map(({ head }) => getArguments(head));
  }
}

function descendants(below: ReadonlyMap<string, readonly Term[]>, root: Term): Term[] {
  // A map grows as it is iterated, which makes it the work list too.
  const found = new Map<string, Term>();
  const add = (key: string) =>
    below.get(key)?.forEach((child) => found.set(writeTerm(child), child));
  add(writeTerm(root));
  for (const key of found.keys()) add(key);
  return [...found.values()];
}
