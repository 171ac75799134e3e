import { randomBelow, seededRandom } from '@/server/learn/random';
import type { createApiClient } from '@/tests/support/client';
import type { TestPerson } from '@/tests/support/people';
import { EVENTS_A_DAY, type History, TICKETS } from './history';
import { CLAIMS } from './team';

export type TimedRequest = () => Promise<unknown>;
type Requests = Record<string, TimedRequest>;

const all = (...requests: Promise<unknown>[]) => Promise.all(requests);
const ruleFor = (concept: string, rule: string) => ({
  concept,
  title: 'Written',
  change: { kind: 'edit' as const, add: [rule], retire: [] },
});

/** It changes the outcome of one ticket in ten. A new variable makes it a rule never yet tried. */
const ticketRule = (variant: number) =>
  `urgent(T${variant}) :- sub_atom(T${variant}, _, 1, 0, '7').`;

/** Positions from all over a log, each new, and equally far from a milestone whatever its length. */
function positionsIn({ workspace }: History, end: number): () => number {
  const days = Math.floor((end - workspace.position) / EVENTS_A_DAY);
  const random = seededRandom(5);
  return () =>
    workspace.position +
    EVENTS_A_DAY * Math.floor(random() * days) +
    1 +
    randomBelow(random, EVENTS_A_DAY);
}

/** `whole` holds the first try of a rule on every case, which takes as long as there are cases. */
export async function buildRequests(
  history: History,
  client: (person: TestPerson) => ReturnType<typeof createApiClient>,
): Promise<{ everyday: Requests; whole: Requests }> {
  const [api, annotator] = [client(history.owner), client(history.annotators[1]!)];
  const { id: workspace, inquiry, promoted } = history;
  const w = { workspace };
  const [claims, tickets] = [
    { ...w, ...CLAIMS },
    { ...w, ...TICKETS },
  ];
  // Relearning in the background would take a core from one of the two servers only.
  await api.guidance.set.mutate({ ...tickets, on: false });
  const propose = async (concept: string, rule: string) => ({
    ...w,
    proposal: (await api.review.propose.mutate({ ...w, ...ruleFor(concept, rule) })).id,
  });
  const ofClaims = await propose(CLAIMS.concept, 'needs_audit(X) :- amount(X, A), A > 800.');
  const ofTickets = await propose(TICKETS.concept, ticketRule(0));
  const decide = () => api.decisions.decide.mutate({ ...claims, cases: [{ id: '00101' }] });
  const decision = { ...w, decision: (await decide()).decisions[0]!.id! };
  const source = { ...w, source: (await api.knowledge.sources.query(w))[0]!.id };
  const past = positionsIn(history, (await api.workspaces.get.query(w)).position);
  let variant = 0;
  const newDraft = () => {
    const { concept, change } = ruleFor(TICKETS.concept, ticketRule(++variant));
    return { ...w, concept, change };
  };
  async function answerOne() {
    const { cards } = await annotator.labels.next.mutate(tickets);
    await annotator.labels.answer.mutate({ ...tickets, instance: cards[0]!.id, answer: 'no' });
  }

  const everyday: Requests = {
    'Every page': () => all(api.workspaces.get.query(w), api.workspaces.waiting.query(w)),
    Workspaces: () => api.workspaces.list.query(),
    Home: () => all(api.workspaces.overview.query(w), api.history.list.query(w)),
    Knowledge: () => all(api.knowledge.source.query(source), api.knowledge.findings.query(w)),
    Predicates: () => api.knowledge.predicates.query(w),
    Ask: () => all(api.queries.starters.query(w), api.queries.list.query(w)),
    async 'Ask, see solutions and judge'() {
      const { id } = await api.queries.ask.mutate({ ...w, goal: "amount('00101', X)" });
      const query = { ...w, query: id };
      await all(api.queries.get.query(query), api.queries.solutions.query(query));
      await api.queries.judge.mutate({ ...query, solution: 1, accepted: true });
    },
    'Suggested rules': () => api.induction.suggestions.query(w),
    Inquiries: () => api.inquiries.list.query({ ...w, status: 'open' }),
    'Learned rules': () => api.learning.get.query({ ...w, inquiry }),
    'Choose a method': () => api.learning.methods.query(tickets),
    Queues: () => annotator.labels.queues.query(w),
    'Next case and answer': answerOne,
    'My answers': () => annotator.labels.mine.query({ ...tickets, list: 'answered' }),
    Disputes: () => api.labels.cases.query({ ...tickets, list: 'waiting' }),
    Agreement: () => api.labels.agreement.query(tickets),
    Learner: () => api.guidance.get.query(tickets),
    Inbox: () => api.review.list.query(w),
    'Open proposal': () => all(api.review.get.query(ofClaims), api.review.impact.query(ofClaims)),
    'Promoted proposal': () => api.review.impact.query({ ...w, proposal: promoted }),
    'First figures of a draft on the tickets': () => {
      const draft = { ...newDraft(), sample: true };
      const rule = draft.change.add[0]!;
      return all(api.drafts.impact.query(draft), api.drafts.examine.query({ ...draft, rule }));
    },
    async 'Complete impact on the tickets, after one more answer'() {
      await answerOne();
      await api.review.impact.query(ofTickets);
    },
    Comment: () => api.review.comment.mutate({ ...ofClaims, text: 'Why 800?' }),
    Rules: () => all(api.rules.base.query(w), api.provenance.flags.query(w)),
    Releases: () =>
      all(api.rules.releases.query(w), api.rules.diff.query({ ...w, from: 0, to: 1 })),
    'Trace a rule': () => api.provenance.trace.query({ ...w, rule: 1 }),
    'Rules that rest on a member': () =>
      api.provenance.dependents.query({ ...w, member: history.annotators[0]!.id }),
    'What if': () =>
      api.provenance.whatIf.query({ ...w, rule: 1, member: history.annotators[1]!.id }),
    Decisions: () => all(api.decisions.list.query(w), api.decisions.form.query(claims)),
    Decide: decide,
    'Rerun a decision': () => api.decisions.rerun.query(decision),
    History: () => api.history.list.query(w),
    'History, filtered': () =>
      all(
        api.history.list.query({
          ...w,
          member: history.annotators[0]!.id,
          concept: CLAIMS.concept,
        }),
        api.history.list.query({ ...w, type: 'ReleaseMade' }),
        api.history.list.query({ ...w, from: '2020-01-01T00:00:00Z' }),
      ),
    Checkpoint: () => api.audit.checkpoint.query(w),
    'Rules as of an event': () => api.rules.base.query({ ...w, at: past() }),
    'Queries as of an event': () => api.queries.list.query({ ...w, at: past() }),
    'Decisions as of an event': () =>
      api.decisions.list.query({ ...w, concept: CLAIMS.concept, at: past() }),
    'History as of an event': () => api.history.list.query({ ...w, at: past() }),
    'Queues as of an event': () => annotator.labels.queues.query({ ...w, at: past() }),
    'Agreement as of an event': () => api.labels.agreement.query({ ...tickets, at: past() }),
    'Disputes as of an event': () =>
      api.labels.cases.query({ ...tickets, list: 'waiting', at: past() }),
    'Cases as of an event': () => api.labels.cases.query({ ...tickets, at: past() }),
    'My answers as of an event': () =>
      annotator.labels.mine.query({ ...tickets, list: 'answered', at: past() }),
  };
  const whole: Requests = {
    'Complete impact of a new draft on the tickets': () => api.drafts.impact.query(newDraft()),
  };
  return { everyday, whole };
}
