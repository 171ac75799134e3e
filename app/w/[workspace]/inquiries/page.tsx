import { InquiryList } from '@/components/inquiries/inquiry/inquiry-list';

export const metadata = { title: 'Inquiries' };

export default function Page() {
  return <InquiryList />;
}
