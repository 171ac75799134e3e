/** What `decide` takes and what it returns. All but the knowledge and the phrasebook is plain data. */
import { PrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import type { SourceRule } from '@/server/logic/knowledge/source';
import { writeTerm } from '@/server/logic/syntax/write';
import type { Callable, Term } from '@/server/logic/term';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { FAULT, GAVE_UP, NO_RULE, type Outcome, REFER } from './outcome';

/** A concept with all that its rules need. Keep the same `knowledge` to keep its compiled code. */
export interface RuleSet {
  /** The predicate of the rules' heads, as in `approved/1`. With classes, the last argument is the class. */
  readonly concept: string;
  readonly knowledge: Knowledge;
  /** The wording of reasons. Without one, the knowledge's own templates are used. */
  readonly phrasebook?: Phrasebook;
}

export interface Case {
  /** The things that the case is about: the concept's arguments, without the class. */
  readonly subjects: readonly Term[];
  /** Ground facts that hold for this case alone, beside those of the knowledge. */
  readonly facts?: readonly Callable[];
}

/** `rule` is the clause that decided. It is absent where a stored fact states the outcome. */
export type Decision =
  | { readonly kind: 'class'; readonly class: Term; readonly rule?: SourceRule }
  | { readonly kind: 'yes'; readonly rule?: SourceRule }
  | { readonly kind: 'no'; readonly rule?: undefined }
  | { readonly kind: 'refer'; readonly rule?: SourceRule }
  | { readonly kind: 'no-rule'; readonly rule?: undefined }
  | {
      readonly kind: 'gave-up';
      /** `budget`: the steps or the memory ran out. `fault`: the rules have a mistake in them. */
      readonly cause: 'budget' | 'fault';
      readonly message: string;
      readonly rule?: undefined;
    };

export interface Explanation {
  /** The outcome as a sentence about the case. */
  readonly conclusion: string;
  readonly reasons: readonly string[];
}

/** A fault in the rules is refused, so that no caller takes it for a decision. */
export function refuseFault(decision: Decision): void {
  if (decision.kind === 'gave-up' && decision.cause === 'fault')
    throw new PrecedentError('bad-input', decision.message);
}

/** The decision as the log and the API spell it. */
export function writeOutcome(decision: Decision): Outcome {
  switch (decision.kind) {
    case 'class':
      return writeTerm(decision.class);
    case 'yes':
    case 'no':
      return decision.kind;
    case 'refer':
      return REFER;
    case 'no-rule':
      return NO_RULE;
    case 'gave-up':
      return decision.cause === 'fault' ? FAULT : GAVE_UP;
  }
}
