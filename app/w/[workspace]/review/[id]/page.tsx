import { ProposalPage } from '@/components/review/proposals/proposal-page';

export const metadata = { title: 'Proposal' };

export default function Page() {
  return <ProposalPage />;
}
