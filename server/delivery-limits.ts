import { LIMITS as OTHERS } from './limits';

/** The limits of notices, mail and webhooks, together with all others. */
export const LIMITS = {
  ...OTHERS,
  /** Requests for a new password in the same window as failed sign-ins: for one email address, and from one address. */
  resetRequests: { email: 3, address: 20 },
  /** Invitations that one owner may have mailed in that window. */
  mailedInvitations: 100,
  /** Members whom one proposal asks by name. */
  askedReviewers: 50,
  /** Notices that one mail spells out. It counts the rest. */
  noticesPerMail: 50,
  /** Days for which notices are kept, and for which unsent mail and finished webhook deliveries are. */
  noticeDays: 180,
  deliveryDays: 30,
  /** Seconds for one attempt to send a mail, and for a webhook's receiver to answer. */
  mailSeconds: 45,
  webhookSeconds: 15,
  /** Webhooks of one workspace, and characters in the address of one. */
  webhooks: 10,
  webhookUrlLength: 2_000,
} as const;
