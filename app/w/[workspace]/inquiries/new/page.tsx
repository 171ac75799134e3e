import { NewInquiry } from '@/components/inquiries/learning/new-inquiry';

export const metadata = { title: 'Learn from labels' };

export default function Page() {
  return <NewInquiry />;
}
