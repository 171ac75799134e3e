'use client';
import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Select } from '@/components/ui/field';
import { count } from '@/components/ui/format';
import type { StartChoice } from '@/server/workspace/review/proposals/starting-points';
import type { MethodAdvice } from './types';

interface StartFromProps {
  concept: string;
  method: MethodAdvice;
  value: StartChoice;
  onChange: (choice: StartChoice) => void;
}

/** Chooses the rules that learning starts from. It shows nothing where there are none to choose. */
export function StartFrom({ concept, method, value, onChange }: StartFromProps) {
  const { scope } = useWorkspace();
  const { data } = useQuery(useTRPC().learning.startingPoints.queryOptions({ ...scope, concept }));
  if (!data || data.inForce + data.drafts.length === 0) return null;
  const { inForce, locked, drafts } = data;
  const locks =
    locked > 0 ? ` ${count(locked, 'locked rule')} will stay, whatever you choose.` : '';
  if (!method.revisesPolicy)
    return (
      <p className="text-muted">
        “{method.title}” does not start from rules in force or from a draft.{locks}
      </p>
    );
  return (
    <Select
      label="Start from"
      hint={`Learning changes the rules that it starts from as little as the labels call for.${locks}`}
      value={value}
      onChange={({ target }) => onChange(Number(target.value) || (target.value as StartChoice))}
    >
      <option value="in-force">
        {inForce > 0
          ? `The ${count(inForce, 'rule')} in force`
          : method.hasBasicRules
            ? 'The basic rules'
            : 'No rules'}
      </option>
      {drafts.map(({ proposal, title, rules }) => (
        <option key={proposal} value={proposal}>
          Draft: {title} ({count(rules, 'rule')})
        </option>
      ))}
      {inForce > 0 && method.hasBasicRules && <option value="basic">The basic rules</option>}
      {(inForce > 0 || method.hasBasicRules) && <option value="nothing">No rules</option>}
    </Select>
  );
}
