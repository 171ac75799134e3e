import { ColumnsPage } from '@/components/labelling/columns/columns-page';

export const metadata = { title: 'Columns' };

export default function Page() {
  return <ColumnsPage />;
}
