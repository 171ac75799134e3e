/** What a webhook can be told of. Pages import this file, so it imports nothing. */
export const WEBHOOK_TOPICS = {
  'proposal.opened': 'A proposal is opened',
  'proposal.review_requested': 'Reviewers are asked by name',
  'proposal.revised': 'A proposal is edited',
  'proposal.changes_requested': 'A reviewer asks for changes',
  'proposal.approved': 'A proposal is approved',
  'proposal.rejected': 'A proposal is rejected',
  'proposal.withdrawn': 'A proposal is withdrawn',
  'release.made': 'A release is made',
  'rule.flagged': 'A rule is flagged for another look',
  'cases.assigned': 'Cases are assigned',
  'cases.disputed': 'Cases go to a reviewer to decide',
} as const;

export type WebhookTopic = keyof typeof WEBHOOK_TOPICS;

export const WEBHOOK_TOPIC_NAMES = Object.keys(WEBHOOK_TOPICS) as [WebhookTopic, ...WebhookTopic[]];
