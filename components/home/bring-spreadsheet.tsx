import { FileSpreadsheet, Upload } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';

/** The first thing that a new user sees. */
export function BringSpreadsheet({ isFirst, onStart }: { isFirst: boolean; onStart: () => void }) {
  return (
    <Card className="flex flex-wrap items-center gap-x-5 gap-y-4 sm:p-6">
      <span className="grid size-12 shrink-0 place-items-center rounded-xl bg-accent-soft text-accent max-sm:hidden">
        <FileSpreadsheet aria-hidden className="size-6" strokeWidth={1.5} />
      </span>
      <div className="min-w-0 flex-1 basis-72">
        <h2 className="text-base font-semibold">Start with your own cases</h2>
        <p className="text-muted">
          All you need is a CSV or Excel file with one row for each case. If it holds your past
          decisions, Precedent learns rules from them. If not, your team can label the cases here.
        </p>
      </div>
      <Button tone={isFirst ? 'primary' : 'plain'} icon={Upload} onClick={onStart}>
        Bring a spreadsheet
      </Button>
    </Card>
  );
}
