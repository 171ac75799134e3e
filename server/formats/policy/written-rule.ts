import type { Condition } from '@/server/model/conditions/condition';
import type { Note } from './read-values';

/** A rule as it was written. Its outcome is still in the writer's words. */
export interface WrittenRule {
  readonly conditions: readonly Condition[];
  readonly outcome: string;
  readonly name?: string;
  readonly rationale?: string;
}

/** One sentence, or one row of cells. */
export interface PolicyPart {
  /** The line of the text on which it starts, from 1. */
  readonly line: number;
  readonly text: string;
  /** Refuses what it cannot read. A row of headings gives no rule. */
  read(note: Note): WrittenRule | undefined;
}
