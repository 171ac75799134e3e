import { InquiryList } from '@/components/inquiries/inquiry/inquiry-list';

export const metadata = { title: 'Learn' };

export default function Page() {
  return <InquiryList />;
}
