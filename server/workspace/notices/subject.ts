import type { WorkspaceSubject } from '@/server/workspace/core/subject';
import { WebhookAdded, WebhookRemoved } from './webhooks';

export const noticesSubject: WorkspaceSubject = { events: [WebhookAdded, WebhookRemoved] };
