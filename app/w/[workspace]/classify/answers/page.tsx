import { MyAnswersPage } from '@/components/labelling/labels/my-answers';

export const metadata = { title: 'My answers' };

export default function Page() {
  return <MyAnswersPage />;
}
