/** Reads the case or the fact that someone asks about. */
import { isPrecedentError, PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { Prover } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { writeTerm } from '@/server/logic/syntax/write';
import {
  type Callable,
  callable,
  getArguments,
  getPredicate,
  isCallable,
} from '@/server/logic/term';
import { isGround } from '@/server/logic/terms';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { concepts } from '@/server/workspace/data/concepts/concepts';
import { loadWorkspaceKnowledge } from '@/server/workspace/data/knowledge/load';
import { readCase } from '@/server/workspace/decisions/deciding/judge';
import { findCase } from '@/server/workspace/labelling/labels/finding';
import { instanceId, instancesNamed } from '@/server/workspace/labelling/labels/instances';

/** A case by its concept and id, or what someone typed: a row's id, or a case or a fact in Prolog. */
export type NamedSupport =
  { readonly concept: string; readonly instance: string } | { readonly goal: string };

interface Support {
  readonly goal: Callable;
  readonly text: string;
  /** Present for one of a concept's cases. */
  readonly concept?: string;
  /** Whether it is a case of the workspace, or holds there today. */
  readonly isKnown: boolean;
}

async function loadCase(view: View, concept: string, id: string): Promise<Support | undefined> {
  const [found] = await instancesNamed(view, { concept, inquiry: null }, [id]);
  return found && { goal: readCase(found.text), text: found.text, concept, isKnown: true };
}

async function findTypedCase(view: View, typed: string): Promise<Support | undefined> {
  const found: Support[] = [];
  for (const { id: concept } of await list(view, concepts)) {
    const id = await findCase(view, { concept, inquiry: null }, typed);
    if (id !== undefined) found.push((await loadCase(view, concept, id))!);
  }
  if (found.length < 2) return found[0];
  const choices = found.map(({ text }) => text).join(' or ');
  throw new PrecedentError('bad-input', `Several concepts have that case. Ask about ${choices}.`);
}

export async function readSupport(view: View, named: NamedSupport): Promise<Support> {
  if ('instance' in named)
    return requireFound(await loadCase(view, named.concept, named.instance), 'such case');
  const typed = await findTypedCase(view, named.goal);
  if (typed) return typed;

  const knowledge = await loadWorkspaceKnowledge(view);
  const goal = readGoal(named.goal, { operators: knowledge.operators });
  if (!isCallable(goal) || !isGround(goal)) {
    throw new PrecedentError(
      'bad-input',
      'That is no case of this workspace. Name one fact or one case, with no variables, as in parent(ann, bob).',
    );
  }
  const text = writeTerm(goal);
  const concept = await view.get(concepts, getPredicate(goal));
  // A case of a concept with classes may be written with its class, which is no part of its name.
  const asked = concept?.classes ? callable(goal.name, getArguments(goal).slice(0, -1)) : goal;
  const known = concept && (await loadCase(view, concept.id, instanceId(writeTerm(asked))));
  if (known) return known;
  try {
    const holds = new Prover(knowledge).holds(goal, { budget: LIMITS.scoringSteps });
    return { goal, text, isKnown: holds === 'yes' };
  } catch (error) {
    if (isPrecedentError(error)) return { goal, text, isKnown: false };
    throw error;
  }
}
