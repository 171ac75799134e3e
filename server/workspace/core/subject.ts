import type { ReadAhead } from './command';
import type { EventType } from './event';
import type { Projection } from './projection';
import type { Viewer } from './roles';
import type { Compute, Job, ThreadTask } from './task';
import type { View } from './view';

/** Something on the workspace's home page that waits for a member. */
export interface Waiting {
  readonly title: string;
  readonly detail: string;
  /** A page of the workspace, as in `/classify`. */
  readonly link: string;
  readonly count: number;
}

/** Everything that is needed to learn the same rules again. */
export interface LearnerRun {
  readonly inquiry: number;
  readonly method: string;
  readonly methodVersion: number;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly seed: number;
  /** The position of the log that it learned from. */
  readonly position: number;
}

export interface LearnedRules {
  readonly rules: readonly string[];
  /** Clauses of new predicates that the rules call. */
  readonly helpers?: readonly string[];
}

/** Lets an auditor run a learner again, with no database. */
export interface Learner {
  /** Today's version of a method, or undefined if the method is not this learner's. */
  versionOf(method: string): number | undefined | Promise<number | undefined>;
  /** Repeats a run on this view, and returns its clauses as a proposal would hold them. */
  relearn(view: View, run: LearnerRun): Promise<readonly string[]>;
  /** The same with the helpers that deciding a case needs, for a learner that can invent any. */
  relearnWithHelpers?(view: View, run: LearnerRun): Promise<LearnedRules>;
}

/** One folder of server/workspace, as the registry sees it. */
export interface WorkspaceSubject {
  readonly events?: readonly EventType[];
  readonly projections?: readonly Projection[];
  readonly tasks?: readonly ThreadTask[];
  readonly jobs?: readonly Job[];
  readonly learner?: Learner;
  readonly readAhead?: readonly ReadAhead[];
  waiting?(view: View, viewer: Viewer, compute: Compute): Promise<readonly Waiting[]>;
}
