'use client';
import { useState } from 'react';
import { Input, Select } from '@/components/ui/field';
import { followRecipe, RECIPES } from './recipes';
import type { Ingredients } from './types';

interface FormulaPickerProps {
  ingredients: Ingredients;
  /** The formula is empty until every box has been filled in. */
  onChange: (formula: string) => void;
}

/** Builds a formula from lists, for people who would rather not type one. */
export function FormulaPicker({ ingredients, onChange }: FormulaPickerProps) {
  const [picked, setPicked] = useState<{ title: string; answers: Record<string, string> }>({
    title: '',
    answers: {},
  });
  const recipes = RECIPES.filter((recipe) => recipe.isPossible(ingredients));
  function follow({ title, answers }: typeof picked) {
    const recipe = recipes.find((one) => one.title === title);
    return recipe && followRecipe(recipe, ingredients, answers);
  }
  function pick(next: typeof picked) {
    setPicked(next);
    const followed = follow(next);
    if (followed) onChange(followed.formula);
  }
  const questions = follow(picked)?.questions ?? [];
  return (
    <div className="space-y-3">
      <Select
        label="Calculate"
        value={picked.title}
        onChange={(event) => pick({ title: event.target.value, answers: {} })}
      >
        <option value="">Pick a kind, or type a formula below</option>
        {recipes.map(({ title }) => (
          <option key={title}>{title}</option>
        ))}
      </Select>
      <div className="grid gap-3 rounded-lg bg-sunken/60 p-3 empty:hidden sm:grid-cols-3">
        {questions.map(({ label, options, answer }) => {
          const control = {
            label,
            value: answer,
            onChange: ({ target }: { target: { value: string } }) =>
              pick({ ...picked, answers: { ...picked.answers, [label]: target.value } }),
          };
          if (!options) return <Input key={label} required {...control} />;
          return (
            <Select key={label} {...control}>
              {options.map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </Select>
          );
        })}
      </div>
    </div>
  );
}
