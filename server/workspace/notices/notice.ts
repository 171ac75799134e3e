export const NOTICE_KINDS = [
  'review-requested',
  'changes-requested',
  'review-given',
  'mention',
  'dispute',
  'cases-assigned',
  'rule-flagged',
  'release-made',
] as const;
export type NoticeKind = (typeof NOTICE_KINDS)[number];

/** What is kept of a notice. Its words are made from the event when it is shown. */
export interface NoticeSource {
  readonly kind: NoticeKind;
  /** The position of the event that it tells of. */
  readonly position: number;
  /** For a dispute, the number of cases. */
  readonly count: number;
}

/** Gives a notice to some members. */
export interface Tell extends NoticeSource {
  readonly step: 'tell';
  readonly members: readonly string[];
  /** Names what the notice is about, such as one proposal, so that a later event can settle it. */
  readonly topic: string;
  /** Set for what can happen again and again. It is added to a recent unread notice on its topic. */
  readonly isRecurring?: boolean;
  /** Set if the members may not know of it yet. It is kept from them until they may. */
  readonly isHeld?: boolean;
}

/** Marks notices as read, because what they asked for has been done or is no longer needed. */
export interface Settle {
  readonly step: 'settle';
  readonly kinds: readonly NoticeKind[];
  /** Without a topic, it applies to all topics. */
  readonly topic?: string;
  /** Without members, it applies to everyone. */
  readonly members?: readonly string[];
}

/** Deletes the notices of someone who has left the workspace. */
interface Forget {
  readonly step: 'forget';
  readonly member: string;
}

export type NoticeStep = Tell | Settle | Forget;

/** Opening a page with this parameter in its address marks that notice as read. */
export const NOTICE_PARAMETER = 'notice';
