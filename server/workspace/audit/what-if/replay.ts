/**
 * Replays the history of the cases that lose an answer. README.md says why this is a replay, and
 * not a retraction at the end.
 */
import {
  BulkAnswered,
  BulkAnswerUndone,
  undoBulkAnswer,
} from '@/server/workspace/cases/bulk-answers';
import type { Catalogue } from '@/server/workspace/core/catalogue';
import type { DataOf, NewEvent, RecordedEvent } from '@/server/workspace/core/event';
import { encodeKey } from '@/server/workspace/core/key';
import { changesBy } from '@/server/workspace/core/projection';
import type { View } from '@/server/workspace/core/view';
import { ClassRenamed, ClassSplit } from '@/server/workspace/data/concepts/class-events';
import { DEFAULT_WORKFLOW, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { type Workflow, WorkflowSet } from '@/server/workspace/data/concepts/events';
import { ImportCompleted } from '@/server/workspace/data/tables/events';
import {
  belongsToClass,
  isTouchedByRename,
} from '@/server/workspace/labelling/classes/affected-cases';
import { prepareSettling } from '@/server/workspace/labelling/classes/merged-outcome';
import { AnswersRenamed, AnswersSetAside } from '@/server/workspace/labelling/labels/class-events';
import * as events from '@/server/workspace/labelling/labels/events';
import {
  findAnswer,
  type Instance,
  type Scope,
} from '@/server/workspace/labelling/labels/instance';
import { instanceKey, instances } from '@/server/workspace/labelling/labels/instances';
import { recordSettlement, settle } from '@/server/workspace/labelling/labels/settle';
import { findStartOfCommand, getCaseId, groupByCommand, JUST_AFTER, loadHistory } from './history';
import { isRestoredAnswer, type Omission, OmittedAnswers, stripEvent } from './omission';
import { overlayView } from './overlay';
import { isImportedAnswer, repeatImport } from './repeat-import';

interface ReplayedCases {
  /** The cases that lost an answer, as they would have stood, by encoded key. */
  readonly cases: ReadonlyMap<string, Instance>;
  readonly omitted: number;
  /** The later uploads whose files could not be read again, by the positions of their requests. */
  readonly unreadUploads: readonly number[];
}

/** The commands that record one of these settle the cases that it touches. */
const SETTLING = [
  events.Classified,
  events.ClassificationRetracted,
  events.Adjudicated,
  events.InstancesAdded,
  events.InstancesRemoved,
  events.LabelsImported,
  events.AnswersImported,
].map(({ type }) => type);

const isSettlement = (event: RecordedEvent) =>
  events.LabelChanged.is(event) || events.DisputeChanged.is(event);

type Command = readonly RecordedEvent[];
type Recorded<Type> = RecordedEvent<DataOf<Type>>;
type Answered = Recorded<typeof events.Classified>;

class CaseReplay {
  readonly cases = new Map<string, Instance>();
  readonly unreadUploads: number[] = [];
  /** The keys of the cases that have lost an answer so far. Until then a case follows the real log. */
  private readonly diverged = new Set<string>();
  private readonly omittedAnswers = new OmittedAnswers();
  private readonly answers = new Map<number, Answered>();
  /** For each bulk answer and case, the member's answer that it replaced in the replay. */
  private readonly replacedInBulk = new Map<string, Answered | undefined>();
  private workflow: Workflow = DEFAULT_WORKFLOW;

  constructor(
    private readonly view: View,
    private readonly scope: Scope,
    private readonly omission: Omission,
    private readonly history: readonly RecordedEvent[],
    private readonly followed: ReadonlySet<string>,
  ) {}

  async run(): Promise<void> {
    for (const command of groupByCommand(this.history)) {
      const first = command[0]!;
      const completed = command.find((event) => ImportCompleted.is(event));
      if (WorkflowSet.is(first)) this.changeWorkflow(first);
      else if (this.scope.inquiry !== null) this.follow(command);
      else if (ClassRenamed.is(first)) await this.renameClass(first, command);
      else if (ClassSplit.is(first)) this.splitClass(first, command);
      else if (BulkAnswerUndone.is(first)) await this.undoBulkAnswer(first, command);
      else if (completed) await this.import(completed.data.request, command);
      else this.follow(command);
    }
  }

  private readonly keyCase = (id: string) => encodeKey(instanceKey(this.scope, id));

  private readonly isOnRealPath = (key: string) => !this.diverged.has(key);

  /** Folds an event into those of the followed cases that pass the test, and gives their keys. */
  private fold(event: RecordedEvent, isWanted: (key: string) => boolean = () => true): string[] {
    const changes = changesBy(instances.folds, event).filter(
      ({ key }) => this.followed.has(key) && isWanted(key),
    );
    for (const change of changes) {
      const was = this.cases.get(change.key);
      if (was && events.Classified.is(event)) this.rememberAnswer(was, event);
      const state = change.evolve(was);
      if (state) this.cases.set(change.key, state);
    }
    return changes.map(({ key }) => key);
  }

  private rememberAnswer(was: Instance, event: Answered): void {
    this.answers.set(event.position, event);
    if (event.data.bulk === undefined || isRestoredAnswer(event)) return;
    const earlier = this.answers.get(findAnswer(was, event.actor ?? '')?.position ?? 0);
    this.replacedInBulk.set(`${event.data.bulk} ${was.id}`, earlier);
  }

  /** Folds in events that only the replay has, as a part of a real event's command. */
  private record(made: readonly NewEvent[], after: RecordedEvent, position = after.position): void {
    for (const event of made) this.fold({ ...after, ...event, position: position + JUST_AFTER });
  }

  private settleCase(key: string, after: RecordedEvent, position?: number): void {
    const instance = this.diverged.has(key) && this.cases.get(key);
    if (instance) this.record(settle(instance, this.workflow), after, position);
  }

  /**
   * Follows one real command. A diverged case takes what people did from it, but is settled afresh.
   * `repeated` stands in for an import's own labels and answers, for the cases that had diverged before.
   */
  private follow(command: Command, repeated?: readonly RecordedEvent[]): void {
    const newlyDiverged = new Set<string>();
    // An answer settles its case where it stands, and an import settles its cases at its end.
    const settledAfter = new Map<string, RecordedEvent>();
    const take = (event: RecordedEvent, isWanted?: (key: string) => boolean) => {
      for (const key of this.fold(event, isWanted))
        if (SETTLING.includes(event.type))
          settledAfter.set(key, getCaseId(event) ? event : command.at(-1)!);
    };
    for (const event of command) {
      const { rest, omitted } = stripEvent(this.omission, event);
      if (this.omittedAnswers.addsToOne(event, rest === undefined)) continue;
      for (const key of omitted.map(this.keyCase).filter(this.isOnRealPath)) {
        newlyDiverged.add(key);
        this.diverged.add(key);
      }
      if (isSettlement(event)) take(event, this.isOnRealPath);
      else if (rest && repeated && isImportedAnswer(event))
        take(rest, (key) => this.isOnRealPath(key) || newlyDiverged.has(key));
      else if (rest) take(rest);
    }
    for (const { rest } of repeated?.map((event) => stripEvent(this.omission, event)) ?? [])
      if (rest) take(rest);
    for (const [key, after] of settledAfter) this.settleCase(key, after);
  }

  /** Settles some cases, each at the place that its id gives it among the real settlements. */
  private settleInOrder(
    ids: readonly string[],
    after: RecordedEvent,
    real: readonly RecordedEvent[],
    decide: (instance: Instance) => NewEvent[] = (instance) => settle(instance, this.workflow),
  ): void {
    let [passed, position] = [0, after.position];
    for (const id of ids.toSorted()) {
      while (passed < real.length && getCaseId(real[passed]!)! < id)
        position = real[passed++]!.position;
      this.record(decide(this.cases.get(this.keyCase(id))!), after, (position += JUST_AFTER));
    }
  }

  private listDiverged(isWanted: (instance: Instance) => boolean = () => true): string[] {
    const diverged = [...this.diverged].flatMap((key) => this.cases.get(key) ?? []);
    return diverged.filter(isWanted).map(({ id }) => id);
  }

  private changeWorkflow(event: RecordedEvent<Workflow>): void {
    this.workflow = event.data;
    const real = this.history.filter((one) => one.cause.event === event.position);
    this.settleInOrder(this.listDiverged(), event, real);
  }

  /** The real events list the cases that really named the class, and a diverged case may name another. */
  private changeClass(command: Command, change: NewEvent): [RecordedEvent, RecordedEvent[]] {
    for (const event of command) this.fold(event, this.isOnRealPath);
    this.record([change], command[0]!);
    return [command.findLast((event) => !isSettlement(event))!, command.filter(isSettlement)];
  }

  private async renameClass({ data, position }: Recorded<typeof ClassRenamed>, command: Command) {
    const ids = this.listDiverged((one) => isTouchedByRename(one, data.from));
    const place = this.changeClass(
      command,
      AnswersRenamed.with({ ...data, inquiry: null, instances: ids }),
    );
    if (!data.merged) return;
    const settleMerged = await prepareSettling(this.view.at(position), data.concept, this.workflow);
    this.settleInOrder(ids, ...place, (one) => recordSettlement(one, settleMerged(one)));
  }

  private splitClass({ data }: Recorded<typeof ClassSplit>, command: Command): void {
    const ids = this.listDiverged((one) => belongsToClass(one, data.from));
    const change = AnswersSetAside.with({ ...data, inquiry: null, instances: ids });
    this.settleInOrder(ids, ...this.changeClass(command, change));
  }

  /** What an undo restores depends on the member's earlier answers, and those may now differ. */
  private async undoBulkAnswer(undone: Recorded<typeof BulkAnswerUndone>, command: Command) {
    for (const event of command) {
      this.omittedAnswers.addsToOne(event, false);
      this.fold(event, this.isOnRealPath);
    }
    const { bulk } = undone.data;
    const concept = await loadConcept(this.view.at(undone.position), this.scope.concept);
    const real = new Map(command.map((event) => [getCaseId(event), event.position]));
    const answered = (await this.view.events([bulk])).find((event) => BulkAnswered.is(event));
    let { position } = undone;
    for (const id of answered?.data.instances ?? []) {
      position = (real.get(id) ?? position) + JUST_AFTER;
      const instance = this.diverged.has(this.keyCase(id)) && this.cases.get(this.keyCase(id));
      if (!instance) continue;
      const earlier = this.replacedInBulk.get(`${bulk} ${id}`);
      const state = {
        concept,
        instances: [instance],
        isUndone: false,
        replaced: earlier ? [earlier] : [],
      };
      this.record(undoBulkAnswer.decide(undone.data, state, undone), undone, position);
    }
  }

  /** An import records only what is new to a case, so its file is read again for the diverged ones. */
  private async import(request: number, command: Command): Promise<void> {
    const isOmitted = 'upload' in this.omission && this.omission.upload === request;
    if (this.diverged.size === 0 || isOmitted) return this.follow(command);
    const diverged = new Map([...this.cases].filter(([key]) => this.diverged.has(key)));
    const before = this.view.at((await findStartOfCommand(this.view, command[0]!)) - 1);
    const repeated = await repeatImport(
      overlayView(before, new Map([[instances, diverged]])),
      { request, command, concept: this.scope.concept, workflow: this.workflow },
      [...diverged.values()],
    );
    if (!repeated) this.unreadUploads.push(request);
    this.follow(command, repeated);
  }
}

/** `view` stands at the position that the learner read. */
export async function replayCases(
  catalogue: Catalogue,
  view: View,
  scope: Scope,
  omission: Omission,
): Promise<ReplayedCases> {
  const history = await loadHistory(catalogue, view, scope);
  const omitted = history
    .filter((event) => !isRestoredAnswer(event))
    .flatMap((event) => stripEvent(omission, event).omitted);
  const followed = new Set(omitted.map((id) => encodeKey(instanceKey(scope, id))));
  const replay = new CaseReplay(view, scope, omission, history, followed);
  await replay.run();
  return { cases: replay.cases, omitted: omitted.length, unreadUploads: replay.unreadUploads };
}
