import { LearnerPage } from '@/components/inquiries/guidance/learner-page';

export const metadata = { title: 'Learner' };

export default function Page() {
  return <LearnerPage />;
}
