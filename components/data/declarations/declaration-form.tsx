import { useId, useState } from 'react';
import { useTRPC } from '@/components/shell/trpc';
import { useCommand } from '@/components/shell/use-command';
import { Button } from '@/components/ui/button';
import { Form, Input, Select } from '@/components/ui/field';
import { ErrorNote } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';
import { plainSentence } from '@/server/model/wording/sentence';
import type { Declaration } from '@/server/workspace/data/declarations/declaration';

export type Listing = Outputs['declarations']['list'];
export type DeclarationFormKind = Declaration['kind'];

type Option = readonly [value: string, label: string];

interface FieldSpec {
  name: string;
  label: string;
  /** With options it is a choice, and otherwise it is typed. */
  options?: readonly Option[];
  numeric?: boolean;
}

function fieldsFor(kind: DeclarationFormKind, { attributes, predicates }: Listing): FieldSpec[] {
  const named = (chosen: Listing['attributes']) => chosen.map(({ name }): Option => [name, name]);
  const inWords = (chosen: Listing['predicates']) =>
    chosen.map(({ predicate, sentence }): Option => [predicate, plainSentence(sentence)]);
  const relations = inWords(predicates.filter(({ arity }) => arity === 2));
  switch (kind) {
    case 'hierarchy':
      return [
        { name: 'attribute', label: 'Among the values of', options: named(attributes) },
        { name: 'child', label: 'This value' },
        { name: 'parent', label: 'Is a kind of' },
      ];
    case 'linear':
      return [
        {
          name: 'attribute',
          label: 'The values of',
          options: named(attributes.filter(({ isNumeric }) => isNumeric)),
        },
        { name: 'min', label: 'Lowest', numeric: true },
        { name: 'max', label: 'Highest', numeric: true },
      ];
    case 'symmetric':
      return [{ name: 'predicate', label: 'Relation', options: relations }];
    case 'inverse':
      return [
        { name: 'predicate', label: 'Relation', options: relations },
        { name: 'other', label: 'Its mirror', options: relations },
      ];
    case 'generalisation':
      return [
        { name: 'predicate', label: 'This condition', options: inWords(predicates) },
        { name: 'name', label: 'May be widened to' },
      ];
  }
}

export function DeclarationForm({
  kind,
  listing,
  onDone,
}: {
  kind: DeclarationFormKind;
  listing: Listing;
  onDone: () => void;
}) {
  const valuesId = useId();
  const [entered, setEntered] = useState<Readonly<Record<string, string>>>({});
  const add = useCommand(useTRPC().declarations.add.mutationOptions(), {
    inlineError: true,
    onSuccess: onDone,
  });
  const fields = fieldsFor(kind, listing);
  const values = listing.attributes.find(({ name }) => name === entered.attribute)?.values ?? [];
  const isPossible = fields.every(({ options }) => options?.length !== 0);

  function submit() {
    const given = fields.map(({ name, numeric }) => [
      name,
      numeric ? Number(entered[name]) : entered[name],
    ]);
    add.mutate({ declaration: { kind, ...Object.fromEntries(given) } as Declaration });
  }

  return (
    <Form onSubmit={submit}>
      {!isPossible && (
        <p className="text-muted">The data has nothing that this could be declared for.</p>
      )}
      <div className="grid gap-4 sm:grid-cols-3">
        {(isPossible ? fields : []).map(({ name, label, options, numeric }, at) => {
          const control = {
            label,
            required: true,
            autoFocus: at === 0,
            value: entered[name] ?? '',
            onChange: ({ target }: { target: { value: string } }) =>
              setEntered({ ...entered, [name]: target.value }),
          };
          if (!options)
            return (
              <Input
                key={name}
                {...control}
                {...(numeric ? { type: 'number', step: 'any' } : { list: valuesId })}
              />
            );
          return (
            <Select key={name} {...control}>
              <option value="">Choose…</option>
              {options.map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </Select>
          );
        })}
      </div>
      <datalist id={valuesId}>
        {values.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
      <ErrorNote error={add.error} />
      <div className="flex gap-2">
        {isPossible && (
          <Button type="submit" tone="primary" busy={add.isPending}>
            Declare
          </Button>
        )}
        <Button tone="ghost" onClick={onDone}>
          Cancel
        </Button>
      </div>
    </Form>
  );
}
