import { Choice } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import { type Choices, type Preview, withColumn } from './choices';

interface LabelNotesProps {
  preview: Preview;
  choices: Choices;
  onChange: (choices: Choices) => void;
}

/** How the label column is read: as tick boxes or as whole cells, and by which names of its classes. */
export function LabelNotes({ preview, choices, onChange }: LabelNotesProps) {
  const { label, splitsCells, classNotes, tables } = preview;
  const sheet = tables.find(({ isCases }) => isCases)?.sheet;
  const chosen = choices.tables
    ?.find(({ name }) => name === sheet)
    ?.columns?.find(({ name }) => name === label)?.type;
  return (
    <>
      {splitsCells !== null && sheet !== undefined && label !== null && (
        <Choice
          className="col-span-full"
          label={`A cell of “${label}” can list several values`}
          hint="Each value then becomes a yes-or-no question with a tick box. An empty cell is not labelled yet, and “(none)” means that no value applies. Otherwise each whole cell is a class."
          checked={chosen === undefined ? splitsCells : chosen === 'set'}
          onChange={({ target }) =>
            onChange(
              withColumn(choices, sheet, {
                name: label,
                type: target.checked ? 'set' : 'category',
              }),
            )
          }
        />
      )}
      {classNotes.length > 0 && (
        <div className="col-span-full">
          <Notice title="The classes have changed">
            {classNotes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </Notice>
        </div>
      )}
    </>
  );
}
