import dynamic from 'next/dynamic';
import { Loading } from '@/components/ui/loaded';

export const Editor = dynamic(() => import('./editor'), {
  ssr: false,
  loading: () => <Loading rows={5} />,
});
