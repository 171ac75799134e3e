/** One workspace at any age: the same beginning, then as much simulated daily work as is asked for. */
import { seededRandom } from '@/server/learn/random';
import type { Database } from '@/server/store/database';
import { type LogPart, restoreLog } from '@/server/store/restore';
import { declareConcept, setWorkflow } from '@/server/workspace/data/concepts/commands';
import { type Head, seal, type SealedEvent } from '@/server/workspace/core/chain';
import { requireEvent, type NewEvent } from '@/server/workspace/core/event';
import { recordDecisions } from '@/server/workspace/decisions/deciding/commands';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { DecisionMade } from '@/server/workspace/decisions/deciding/events';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { classify, instancesAdded } from '@/server/workspace/labelling/labels/commands';
import {
  Classified,
  DisputeChanged,
  LabelChanged,
} from '@/server/workspace/labelling/labels/events';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { learn } from '@/server/workspace/inquiries/learning/script';
import { admitMember } from '@/server/workspace/team/members/commands';
import { QueryAsked } from '@/server/workspace/data/queries/events';
import { ask } from '@/server/workspace/data/queries/script';
import { addPerson } from '@/tests/support/people';
import { clockSeconds } from '../support/measure';
import { CLAIMS, newTeam } from './team';

/** The concept whose cases grow with the log. Those of the claims stay as they are. */
export const TICKETS = { concept: 'urgent/1', inquiry: null };

const ANNOTATORS = 5;
const CLAIM_CASES = { all: 400, labelled: 300, decided: 50 };
/** Each day adds so many tickets. For each there are two answers, a query and a decision. */
const DAY = 1000;
export const EVENTS_A_DAY = 5 * DAY;
const OPEN_TICKETS = 500;
const DISAGREEING_SHARE = 0.05;

type Beginning = Awaited<ReturnType<typeof begin>>;
export type History = Awaited<ReturnType<typeof writeHistory>>;

/** Claims are classified, and rules for them are learned, released, asked about and used. */
async function begin(database: Database) {
  const team = await newTeam(database, ANNOTATORS, CLAIM_CASES.all);
  const { workspace, owner, annotators, rightAnswers } = team;
  const reviewer = await addPerson(database, 'Simulated reviewer');
  await workspace.run(null, admitMember, { member: reviewer.id, role: 'reviewer', by: 'owner' });
  for (const [instance, answer] of [...rightAnswers].slice(0, CLAIM_CASES.labelled)) {
    await workspace.run(annotators[0]!.id, classify, { ...CLAIMS, instance, answer });
  }
  const script = { concept: CLAIMS.concept, method: 'auto', folds: 0 };
  const promoted = await learnAndPropose(workspace, owner.id, script);
  await approveAndPromote(workspace, reviewer.id, promoted);
  const inquiry = await learn(workspace, owner.id, script);
  await workspace.run(owner.id, declareConcept, {
    concept: TICKETS.concept,
    kind: 'definition',
    classes: null,
  });
  await workspace.run(owner.id, setWorkflow, { concept: TICKETS.concept, overlap: 2 });

  const used: NewEvent[][] = [];
  while (used.length < CLAIM_CASES.decided) {
    const id = String(101 + used.length).padStart(5, '0');
    const asked = await workspace.events([await ask(workspace, owner.id, `needs_audit('${id}')`)]);
    const viewer = { id: owner.id, role: 'owner' } as const;
    const decided = await workspace.compute(decideCases, { ...CLAIMS, cases: [{ id }], viewer });
    const recorded = await workspace.run(owner.id, recordDecisions, decided);
    used.push([
      QueryAsked.with(requireEvent(asked, QueryAsked).data),
      DecisionMade.with(requireEvent(recorded, DecisionMade).data),
    ]);
  }
  return { ...team, promoted, inquiry, used };
}

/** Makes the events that the deciders would give, directly, so that a million take seconds. */
class Scribe {
  private readonly random = seededRandom(3);
  private head: Head;
  private batch: SealedEvent[] = [];

  constructor(private readonly team: Beginning) {
    this.head = team.workspace.head;
  }

  record(actor: string, command: string, events: readonly NewEvent[]): void {
    const { head, team } = this;
    const cause = { command, id: `script:${head.position + 1}` };
    this.batch.push(...seal(head, events, { workspace: team.id, actor, time: head.time, cause }));
    this.head = this.batch.at(-1)!.event;
  }

  addTickets(first: number, count: number): string[] {
    const texts = Array.from({ length: count }, (_, at) => `urgent(t${first + at})`);
    const added = instancesAdded(
      TICKETS,
      texts.map((text) => ({ text })),
    );
    this.record(this.team.owner.id, 'AddInstances', added);
    return texts;
  }

  answerTwice(text: string, turn: number): void {
    const about = { ...TICKETS, instance: instanceId(text), text };
    const [answer, other] =
      this.random() < 0.3 ? (['yes', 'no'] as const) : (['no', 'yes'] as const);
    const [first, second] = [turn, turn + 1].map((at) => this.team.annotators[at % ANNOTATORS]!.id);
    this.record(first!, classify.name, [Classified.with({ ...about, answer })]);
    this.record(
      second!,
      classify.name,
      this.random() < DISAGREEING_SHARE
        ? [
            Classified.with({ ...about, answer: other }),
            DisputeChanged.with({ ...about, disputed: true }),
          ]
        : [
            Classified.with({ ...about, answer }),
            LabelChanged.with({ ...about, label: answer, previous: null }),
          ],
    );
  }

  take(): SealedEvent[] {
    return this.batch.splice(0);
  }
}

function* dailyWork(team: Beginning, events: number) {
  const scribe = new Scribe(team);
  const days = Math.ceil(events / EVENTS_A_DAY);
  for (let day = 0; day < days; day++) {
    for (const [at, text] of scribe.addTickets(day * DAY, DAY).entries()) {
      scribe.answerTwice(text, at);
      const [query, decision] = team.used[at % team.used.length]!;
      scribe.record(team.owner.id, 'AskQuery', [query!]);
      scribe.record(team.owner.id, recordDecisions.name, [decision!]);
    }
    if (day === days - 1) scribe.addTickets(days * DAY, OPEN_TICKETS);
    yield scribe.take();
  }
}

/** The hardest log to rebuild: every event changes a case that was stored long before. */
export function* answersOnly(team: Beginning, events: number) {
  const scribe = new Scribe(team);
  const inQueueOrder = scribe
    .addTickets(0, Math.ceil(events / 3))
    .map((text) => ({ text, id: instanceId(text) }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  for (const [at, { text }] of inQueueOrder.entries()) {
    if (at % DAY === 0) yield scribe.take();
    scribe.answerTwice(text, at);
  }
  yield scribe.take();
}

export async function writeHistory(database: Database, events: number, work = dailyWork) {
  const beginning = await begin(database);
  const { id, workspace } = beginning;
  function* parts(): Generator<LogPart> {
    for (const [hash, bytes] of workspace.contents) yield { hash, bytes };
    yield workspace.sealed;
    yield* work(beginning, events);
  }
  const seconds = await clockSeconds(() => restoreLog(database, id, parts()));
  // A log that grew over months would have been vacuumed and written out long since.
  await database.pool.query('VACUUM ANALYZE');
  await database.pool.query('CHECKPOINT');
  console.log(`Wrote ${events.toLocaleString('en')} events in ${Math.round(seconds)} s.`);
  return { ...beginning, database };
}
