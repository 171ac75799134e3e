import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { splitTypedList } from '@/components/labelling/labels/new-concept';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Input, Select } from '@/components/ui/field';
import { count, number } from '@/components/ui/format';
import { Loading } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import { useDebounced } from '@/components/ui/use-debounced';
import { LIMITS } from '@/server/limits';
import { AnswerFields } from './answer-fields';
import { Changes } from './changes';
import type { Choices, Preview } from './choices';
import { FileReading, TablePreview } from './table-preview';
import type { ApplyProps } from './task-preview';
import { LabelNotes } from './label-notes';

interface Editing {
  choices: Choices;
  onChange: (choices: Choices) => void;
}

export function TablesPreview({ choices, onChange, busy, onApply }: ApplyProps & Editing) {
  const [listAll, setListAll] = useState(false);
  const settled = useDebounced(choices, 300);
  const query = useQuery(
    useTRPC().imports.previewTables.queryOptions(
      { ...useWorkspace().scope, choices: settled, listAll },
      { meta: { live: false }, placeholderData: keepPreviousData, gcTime: 0 },
    ),
  );
  const preview = query.data;
  if (query.error) {
    return (
      <>
        <ErrorNote error={query.error} />
        {choices.files
          .filter(({ name }) => !/\.xls.?$/i.test(name))
          .map(({ name }) => (
            <div key={name} className="grid gap-3 sm:grid-cols-4">
              <FileReading file={name} {...{ choices, onChange }} />
            </div>
          ))}
      </>
    );
  }
  if (!preview) return <Loading rows={6} />;
  const stale = query.isFetching || settled !== choices;
  const { similar } = preview;
  return (
    <>
      {similar && choices.source === undefined && (
        <Notice
          title={`This looks like ${similar.name} again`}
          action={
            <Button
              onClick={() =>
                onChange({ files: choices.files, answers: choices.answers, source: similar.source })
              }
            >
              Import as an update
            </Button>
          }
        >
          Its headers match that table. An update keeps the team’s answers, and shows what changes
          first.
        </Notice>
      )}
      {preview.changes && <Changes changes={preview.changes} onListAll={() => setListAll(true)} />}
      <Decision {...{ preview, choices, onChange }} />
      {preview.tables.map((table, at) => (
        <TablePreview
          key={at}
          {...{ table, choices, onChange }}
          label={table.isCases ? preview.label : null}
          several={preview.tables.length > 1}
        />
      ))}
      <div className="sticky bottom-0 z-10 space-y-2 border-t bg-page py-3">
        {preview.mistake && (
          <Notice tone="bad">
            <p className="whitespace-pre-wrap">{preview.mistake}</p>
          </Notice>
        )}
        <div className="flex flex-wrap items-center gap-3">
          <Button
            tone="primary"
            busy={busy}
            disabled={stale || preview.mistake !== null}
            onClick={onApply}
          >
            {choices.source === undefined
              ? `Import ${count(preview.cases, preview.concept ? 'case' : 'row')}`
              : 'Apply the changes'}
          </Button>
          <span role="status" className="text-muted">
            {stale ? 'Reading…' : summaryOf(preview)}
          </span>
        </div>
      </div>
    </>
  );
}

function summaryOf({ mistake, concept, cases, labels, answers }: Preview): string {
  if (mistake) return '';
  if (!concept)
    return 'Only data is added. To get rules, choose the column of labels or say what is decided.';
  if (answers) return `With ${count(answers.count, 'answer')} of annotators`;
  return `${number(labels)} with a label, ${number(cases - labels)} without`;
}

function Decision({ preview, choices, onChange }: Editing & { preview: Preview }) {
  const [classes, setClasses] = useState('');
  const usable = preview.tables.filter(({ columns }) => columns.length > 0);
  const cases = preview.tables.find(({ isCases }) => isCases);
  const label = choices.label === undefined ? preview.label : choices.label;
  return (
    <Section title="What the team decides">
      <Card className="grid gap-4 sm:grid-cols-2">
        {usable.length > 1 && (
          <Select
            label="Table of cases"
            value={choices.cases ?? cases?.sheet}
            onChange={({ target }) =>
              onChange({ ...choices, cases: target.value, label: undefined })
            }
          >
            {usable.map(({ sheet }) => (
              <option key={sheet}>{sheet}</option>
            ))}
          </Select>
        )}
        <Input
          label="Each row is a"
          maxLength={40}
          disabled={choices.source !== undefined}
          value={choices.noun ?? preview.noun}
          onChange={({ target }) => onChange({ ...choices, noun: target.value })}
        />
        <Select
          label="Column of existing labels"
          value={label ?? ''}
          onChange={({ target }) => onChange({ ...choices, label: target.value || null })}
        >
          <option value="">None</option>
          {cases?.columns
            .filter(({ name }) => name !== cases.id)
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </Select>
        <Input
          label="What is decided"
          placeholder="approved"
          maxLength={LIMITS.nameLength}
          hint="A few words, such as “approved” or “risk level”."
          value={choices.concept ?? preview.concept}
          onChange={({ target }) => onChange({ ...choices, concept: target.value })}
        />
        <Input
          label={preview.boxes ? 'Further tick boxes' : label ? 'Further classes' : 'Classes'}
          placeholder={label ? undefined : 'low, medium, high'}
          hint={
            preview.boxes
              ? `The tick boxes: ${preview.boxes.join(', ')}.`
              : preview.classes.length > 0
                ? `The answers: ${preview.classes.join(', ')}.`
                : 'Leave it empty for yes or no.'
          }
          value={classes}
          onChange={({ target }) => {
            setClasses(target.value);
            onChange({ ...choices, classes: splitTypedList(target.value) });
          }}
        />
        <LabelNotes {...{ preview, choices, onChange }} />
        <AnswerFields {...{ preview, choices, onChange }} />
      </Card>
    </Section>
  );
}
