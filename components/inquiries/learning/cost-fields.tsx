'use client';
import { useState } from 'react';
import { Disclosure } from '@/components/ui/disclosure';
import { Select } from '@/components/ui/field';
import { LIMITS } from '@/server/limits';
import type { ConceptWishes } from '@/server/workspace/data/concepts/wishes';
import { NumberField } from './number-field';

type Costs = ConceptWishes['costs'];

interface CostFieldsProps {
  answers: readonly { value: string; name: string }[];
  costs: Costs;
  onChange: (costs: Costs) => void;
}

const GRID = 'grid gap-x-8 gap-y-3 sm:grid-cols-2';
const LEAST_COST = 0.001;

/** A cost for each class and, with three classes or more, for each pair of them. */
export function CostFields({ answers, costs, onChange }: CostFieldsProps) {
  const [opened, open] = useState(costs.find(({ predicted }) => predicted)?.actual);
  const findCost = (actual: string, predicted?: string) =>
    costs.find((one) => one.actual === actual && one.predicted === predicted);

  function renderField(label: string, actual: string, predicted?: string) {
    const given = findCost(actual, predicted);
    const others = costs.filter((one) => one !== given);
    return (
      <NumberField
        key={label}
        label={label}
        placeholder={String((predicted && findCost(actual)?.cost) ?? 1)}
        min={LEAST_COST}
        max={LIMITS.mistakeCost}
        value={given?.cost ?? null}
        onChange={(cost) =>
          onChange(cost === null ? others : [...others, { actual, predicted, cost }])
        }
      />
    );
  }
  const byClass = (
    <div className={GRID}>
      {answers.map(({ value, name }) =>
        renderField(`Cost of getting a “${name}” case wrong`, value),
      )}
    </div>
  );
  if (answers.length < 3 && opened === undefined) return byClass;

  const row = answers.find(({ value }) => value === opened) ?? answers[0]!;
  return (
    <Disclosure
      summary={`Costs of mistakes: ${costs.length === 0 ? 'all the same' : `${costs.length} set`}`}
    >
      {byClass}
      <Select
        label="One wrong answer costs more than another for cases that are"
        className="max-w-md pt-2"
        value={row.value}
        onChange={({ target }) => open(target.value)}
      >
        {answers.map(({ value, name }) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </Select>
      <div className={GRID}>
        {answers
          .filter((answer) => answer !== row)
          .map(({ value, name }) =>
            renderField(`Cost of taking a “${row.name}” case for “${name}”`, row.value, value),
          )}
      </div>
    </Disclosure>
  );
}
