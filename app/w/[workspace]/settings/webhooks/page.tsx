export { WebhooksPage as default } from '@/components/team/webhooks/webhooks-page';

export const metadata = { title: 'Webhooks' };
