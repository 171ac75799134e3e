import { useWorkspace } from '@/components/shell/workspace';
import { Choice, Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import type { Choices, Preview } from './choices';

interface AnswerFieldsProps {
  preview: Preview;
  choices: Choices;
  onChange: (choices: Choices) => void;
}

type Options = NonNullable<Choices['answers']>;

/** Says whether a file holds annotators' answers, and where in it they are. */
export function AnswerFields(props: AnswerFieldsProps) {
  const { preview, choices, onChange } = props;
  const isOn = choices.answers === undefined ? preview.answers !== null : choices.answers !== null;
  return (
    <div className="space-y-4 sm:col-span-full">
      <Choice
        label="The file holds several annotators’ answers"
        hint="It has one column for each annotator, or one row for each answer. They count for agreement and disputes, and are marked as imported."
        checked={isOn}
        onChange={({ target }) => onChange({ ...choices, answers: target.checked ? {} : null })}
      />
      {isOn && preview.answers && <AnswerColumns {...props} read={preview.answers} />}
    </div>
  );
}

function AnswerColumns(props: AnswerFieldsProps & { read: NonNullable<Preview['answers']> }) {
  const { preview, choices, onChange, read } = props;
  const { people } = useWorkspace();
  const chosen = choices.answers ?? {};
  const set = (answers: Options) =>
    onChange({ ...choices, answers: { sheet: read.sheet, ...answers } });
  const isLong =
    chosen.annotatorColumn !== undefined ||
    (!chosen.annotators && read.layout === 'row-per-answer');
  const others = read.headers.filter((name) => name !== (chosen.id ?? read.id));
  const annotators = chosen.annotators ?? read.annotators;
  const namesakes = read.annotators.filter((name) => people.some((person) => person.name === name));
  const sheets = preview.tables.filter(({ isKept }) => !isKept);

  const pick = (label: string, field: 'id' | 'annotatorColumn' | 'answerColumn') => (
    <Select
      label={label}
      value={chosen[field] ?? read[field] ?? ''}
      onChange={({ target }) => set({ ...chosen, [field]: target.value })}
    >
      <option value="" disabled />
      {read.headers.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </Select>
  );
  const tick = (name: string, on: boolean) =>
    set({
      ...chosen,
      annotators: others.filter((one) => (one === name ? on : annotators.includes(one))),
    });
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-4">
        {sheets.length > 1 && (
          <Select
            label="Table of answers"
            value={chosen.sheet ?? read.sheet}
            onChange={({ target }) => set({ sheet: target.value })}
          >
            {sheets.map(({ sheet }) => (
              <option key={sheet}>{sheet}</option>
            ))}
          </Select>
        )}
        <Select
          label="Layout"
          value={isLong ? 'rows' : 'columns'}
          onChange={({ target }) =>
            set(
              target.value === 'rows'
                ? { annotatorColumn: others[0] }
                : { annotators: others.slice(-2) },
            )
          }
        >
          <option value="columns">One column for each annotator</option>
          <option value="rows">One row for each answer</option>
        </Select>
        {pick('Column that names the case', 'id')}
        {isLong && pick('Column that names the annotator', 'annotatorColumn')}
        {isLong && pick('Column of answers', 'answerColumn')}
      </div>
      {!isLong && (
        <fieldset className="flex flex-wrap gap-x-5 gap-y-2">
          <legend className="mb-1 font-medium">Annotators</legend>
          {others.map((name) => (
            <Choice
              key={name}
              label={name}
              checked={annotators.includes(name)}
              onChange={({ target }) => tick(name, target.checked)}
            />
          ))}
        </fieldset>
      )}
      {read.layout && (
        <p className="text-muted">
          {count(read.count, 'answer')} by {count(read.annotators.length, 'annotator')}. The
          concept’s policy settles each label from them.
        </p>
      )}
      {namesakes.length > 0 && (
        <Notice tone="warn" title={`A member has the same name: ${namesakes.join(', ')}`}>
          Imported answers count as another person’s. If these answers were given here, leave them
          out, or they will count twice.
        </Notice>
      )}
    </>
  );
}
