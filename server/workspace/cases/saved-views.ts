/** Views of the case table that the team has named. A view is its address, and holds no case. */
import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { LIMITS } from '@/server/limits';
import { defineCommand, requireActor } from '@/server/workspace/core/command';
import { defineEvent } from '@/server/workspace/core/event';
import { on, type Projection, put, remove } from '@/server/workspace/core/projection';
import { may } from '@/server/workspace/core/roles';
import { list, requireFound, type View } from '@/server/workspace/core/view';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { findRole } from '@/server/workspace/team/members/members';

export const CaseViewSaved = defineEvent({
  type: 'CaseViewSaved',
  /** `query` is as `writeCaseQuery` writes it. The view replaces any other of its name. */
  schema: z.object({ concept: z.string(), name: z.string(), query: z.string() }),
  erasable: () => [{ blanks: { query: '' } }],
  describe: ({ concept, name }, say) => `saved the view “${name}” of ${say.concept(concept)}`,
  link: ({ data }) => `/cases?${data.query}`,
});

export const CaseViewRemoved = defineEvent({
  type: 'CaseViewRemoved',
  schema: z.object({ concept: z.string(), name: z.string() }),
  describe: ({ concept, name }, say) => `removed the view “${name}” of ${say.concept(concept)}`,
});

interface SavedView {
  readonly name: string;
  readonly query: string;
  readonly by: string | null;
}

export const savedViews: Projection<SavedView> = {
  name: 'case-view',
  folds: [
    on(CaseViewSaved, ({ data: { concept, name, query }, actor, erased }) =>
      // A view whose search named an erased value is gone.
      erased ? remove([concept, name]) : put([concept, name], { name, query, by: actor }),
    ),
    on(CaseViewRemoved, ({ data }) => remove([data.concept, data.name])),
  ],
};

export const listSavedViews = (view: View, concept: string) =>
  list(view, savedViews, { prefix: concept });

interface NamedView {
  readonly concept: string;
  readonly name: string;
}

async function loadViews(view: View, { concept, name }: NamedView, actor: string | null) {
  const [all, role] = await Promise.all([
    listSavedViews(view, concept),
    findRole(view, requireActor({ actor })),
    loadConcept(view, concept),
  ]);
  const named = all.find((one) => one.name === name);
  if (named && named.by !== actor && !(role && may(role, 'curate'))) {
    const message = `The view “${name}” is a colleague's. Only they, a reviewer or an owner can change it.`;
    throw new PrecedentError('forbidden', message);
  }
  return { count: all.length, named };
}

export const saveView = defineCommand({
  name: 'SaveCaseView',
  permission: 'contribute',
  load: (view, input: NamedView & { query: string }, actor) => loadViews(view, input, actor),
  decide(input, { count, named }) {
    if (!named && count >= LIMITS.savedViews)
      throw new PrecedentError('too-large', `A concept has at most ${LIMITS.savedViews} views.`);
    return named?.query === input.query ? [] : [CaseViewSaved.with(input)];
  },
});

export const removeView = defineCommand({
  name: 'RemoveCaseView',
  permission: 'contribute',
  load: loadViews,
  decide(input: NamedView, { named }) {
    requireFound(named, `view “${input.name}”`);
    return [CaseViewRemoved.with(input)];
  },
});
