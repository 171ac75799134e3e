import { ClassesPage } from '@/components/labelling/classes/classes-page';

export const metadata = { title: 'Classes and guidelines' };

export default function Page() {
  return <ClassesPage />;
}
