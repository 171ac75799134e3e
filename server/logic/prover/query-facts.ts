/**
 * Facts that hold for one query only. They are rows that the machine carries, so queries with
 * different facts share one compiled program, and their constants are dropped with the machine.
 */
import { isBuiltIn } from '../builtins/catalogue';
import { RelationBuilder } from '../facts/relation';
import type { Knowledge } from '../knowledge';
import { isFactBlock } from '../knowledge/source';
import { isScoped, removePredicateScope } from '../scoped-names';
import { getArguments, getPredicate, splitPredicate, type Callable } from '../term';
import { subterms } from '../terms';
import type { Machine, OpenBlock } from './machine';

/** Queries seldom bring facts of a predicate that has rules, so few variants are ever needed. */
const MOST_VARIANTS = 16;

interface Opened {
  /** The predicates that facts alone define. Every variant has room for more of their facts. */
  readonly usual: ReadonlySet<string>;
  /** By the other predicates that the variant has room for. */
  readonly variants: Map<string, Knowledge>;
}

const opened = new WeakMap<Knowledge, Opened>();

/** The knowledge with an empty block, after its own clauses, wherever these facts may have to go. */
export function makeRoomForFacts(knowledge: Knowledge, facts: readonly Callable[]): Knowledge {
  let known = opened.get(knowledge);
  if (!known) {
    const usual = knowledge
      .predicates()
      .filter((name) => !isBuiltIn(name) && knowledge.definition(name)!.parts.every(isFactBlock));
    opened.set(knowledge, (known = { usual: new Set(usual), variants: new Map() }));
  }
  const { usual, variants } = known;
  const others = [...new Set(facts.map(getPredicate).filter((name) => !usual.has(name)))].sort();
  const key = others.join('\n');
  let variant = variants.get(key);
  if (!variant) {
    if (variants.size >= MOST_VARIANTS) variants.clear();
    // A scoped version of a predicate takes the query's facts just as the plain one does.
    const scoped = knowledge
      .predicatesInAllScopes()
      .filter(isScoped)
      .filter((name) => {
        const plain = removePredicateScope(name);
        return usual.has(plain) || others.includes(plain);
      });
    const parts = new Map(
      [...usual, ...others, ...scoped].map((name) => [name, [emptyBlock(name)]]),
    );
    variants.set(key, (variant = knowledge.withSource({ constants: knowledge.constants, parts })));
  }
  return variant;
}

function emptyBlock(predicate: string): OpenBlock {
  return {
    facts: new RelationBuilder(splitPredicate(predicate).arity).build(),
    filledBy: removePredicateScope(predicate),
  };
}

/** Gives ground facts to a new machine whose program has room for them. */
export function loadQueryFacts(machine: Machine, facts: readonly Callable[]): void {
  const { constants, pinned } = machine;
  const builders = new Map<string, RelationBuilder>();
  for (const fact of facts) {
    const args = getArguments(fact);
    const builder = builders.get(getPredicate(fact)) ?? new RelationBuilder(args.length);
    builders.set(getPredicate(fact), builder);
    builder.add(args.map((argument) => constants.intern(argument)));
    for (const term of subterms(args))
      pinned.push(term.kind === 'compound' ? constants.atom(term.name) : constants.intern(term));
  }
  for (const [predicate, builder] of builders) machine.queryFacts.set(predicate, builder.build());
}
