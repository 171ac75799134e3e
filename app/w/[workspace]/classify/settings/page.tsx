import { SettingsPage } from '@/components/labelling/labels/settings-page';

export const metadata = { title: 'Set-up' };

export default function Page() {
  return <SettingsPage />;
}
