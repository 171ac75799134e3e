import { InquiryPage } from '@/components/inquiries/inquiry/inquiry-page';

export const metadata = { title: 'Inquiry' };

export default function Page() {
  return <InquiryPage />;
}
