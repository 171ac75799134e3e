/** A walkthrough shows how a method has reached its rules, answer by answer, and what to ask next. */
import { IS_PHRASE } from '@/server/learn/descriptions/spell';
import type { Learned } from '@/server/learn/method';
import type { LearningProblem } from '@/server/learn/task';
import type { Conflict } from '@/server/learn/version-space/conflict';
import type { SpaceVerdict } from '@/server/learn/version-space/space';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import type { Inquiry } from '../inquiry/inquiries';
import type { Candidate } from './candidates';

export interface WalkthroughInput {
  readonly inquiry: Inquiry;
  readonly task: LearningProblem;
  /** Absent if the method refused or gave up. */
  readonly learned?: Learned;
  readonly candidates: readonly Candidate[];
  readonly phrasebook: Phrasebook;
  /** Whether the viewer may see the label of the example with this index. */
  readonly maySee: (example: number) => boolean;
}

export interface Walkthrough<Detail> {
  readonly detail: Detail;
  readonly conflict?: Conflict;
  /** What the method says of each candidate, where it could tell. */
  readonly verdicts: ReadonlyMap<Candidate, SpaceVerdict>;
  /** The candidates that are worth asking about, the best first, and why they are. */
  readonly questions: readonly Candidate[];
  readonly reason: string;
}

/** Adds a sentence for the goal "X is Y", which occurs in clauses that are shown but never run. */
export function readingPhrasebook({ templates, schema, redefined }: Phrasebook): Phrasebook {
  return new Phrasebook(
    [...templates, { predicate: `${IS_PHRASE}/2`, variables: ['X', 'Y'], text: 'X is Y' }],
    schema,
    redefined,
  );
}
