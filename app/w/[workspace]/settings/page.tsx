export { Settings as default } from '@/components/team/settings/settings';

export const metadata = { title: 'Settings' };
