import { SuggestedRules } from '@/components/inquiries/induction/suggested-rules';

export const metadata = { title: 'Suggested rules' };

export default function Page() {
  return <SuggestedRules />;
}
