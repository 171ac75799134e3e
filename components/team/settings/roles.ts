import type { Role } from '@/server/workspace/core/roles';

export const ROLE_SUMMARY: Record<Role, string> = {
  owner: 'Owners do all that reviewers do, and manage members and settings.',
  reviewer: 'Reviewers judge cases, keep the knowledge, and approve and promote rules.',
  annotator: 'Annotators ask questions, judge cases and propose rules.',
  auditor: 'Auditors read everything and change nothing.',
};
