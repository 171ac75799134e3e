import { NewProposal } from '@/components/review/proposals/new-proposal';

export const metadata = { title: 'New proposal' };

export default function Page() {
  return <NewProposal />;
}
