export { ErasurePage as default } from '@/components/erasure/erasure-page';

export const metadata = { title: 'Erasure' };
