import { Button } from '@/components/ui/button';
import { Actions, Dialog } from '@/components/ui/dialog';
import { Choice } from '@/components/ui/field';
import { COLUMN } from '@/server/workspace/cases/address';
import { GROUP_NAMES, type TableView } from './types';
import { useState } from 'react';

export function ColumnsDialog({ view, onClose }: { view: TableView; onClose: () => void }) {
  const [chosen, setChosen] = useState(() => new Set(view.shown.map(({ id }) => id)));
  function apply(columns?: string[]) {
    onClose();
    view.change({ columns });
  }
  function toggle(id: string) {
    const next = new Set(chosen);
    if (!next.delete(id)) next.add(id);
    setChosen(next);
  }
  return (
    <Dialog wide title="Choose columns" onClose={onClose}>
      {Object.entries(GROUP_NAMES).map(([group, name]) => {
        const own = view.columns.filter((one) => one.group === group && one.id !== COLUMN.case);
        return (
          own.length > 0 && (
            <fieldset key={group} className="min-w-0">
              <legend className="mb-1.5 font-medium">About {name}</legend>
              <div className="grid gap-x-4 gap-y-2 sm:grid-cols-3">
                {own.map(({ id, header }) => (
                  <Choice
                    key={id}
                    label={header}
                    checked={chosen.has(id)}
                    onChange={() => toggle(id)}
                  />
                ))}
              </div>
            </fieldset>
          )
        );
      })}
      <Actions>
        <Button tone="ghost" onClick={() => apply()}>
          Show the usual columns
        </Button>
        <Button
          tone="primary"
          onClick={() => apply(view.columns.map(({ id }) => id).filter((id) => chosen.has(id)))}
        >
          Show these
        </Button>
      </Actions>
    </Dialog>
  );
}
