import { writeTerm } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { induce, type InductionAnswer, type Induction, type VariableState } from './induction';
import { compareLevels, differences, findLevels, type Levels, type Restriction } from './ladder';
import { buildInstance, type Values } from './space';

/** How to show a value. Pages use the phrasebook's words, and the command uses Prolog. */
export type Spelling = (value: Term) => string;

const inProlog: Spelling = (value) => writeTerm(value, { maxLength: 80 });

function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}

/** Completes "X is …". */
export function restrictionInWords(restriction: Restriction, spell = inProlog): string {
  if (restriction.kind === 'any') return 'anything';
  if (restriction.kind === 'value') return spell(restriction.value);
  if (restriction.kind === 'class') return `any kind of ${spell(restriction.name)}`;
  const { min, max } = restriction;
  if (min && max) return `from ${spell(min)} to ${spell(max)}`;
  return min ? `${spell(min)} or more` : `${spell(max!)} or less`;
}

/** Completes "X …". */
export function stateInWords(
  { status, narrowest, widest }: VariableState,
  spell = inProlog,
): string {
  const [narrow, wide] = [restrictionInWords(narrowest, spell), restrictionInWords(widest, spell)];
  if (status === 'undecided') return `may be only ${narrow}, or ${wide}`;
  return status === 'free' ? 'can be anything' : `must be ${narrow}`;
}

/** Why an instance is asked: what it changes, and what each answer would show. */
export interface Reason {
  /** The undecided variables that it takes beyond the specific boundary. */
  readonly varied: readonly string[];
  readonly changes: string;
  readonly ifYes: string;
  readonly ifNo: string;
}

/** What one more answer taught, as a sentence. Null if the others already implied it. */
export function describeLesson(
  before: Induction,
  after: Induction,
  spell = inProlog,
): string | null {
  if (after.conflicts.length > before.conflicts.length) return 'This contradicts other answers.';
  const freed: string[] = [];
  const others: string[] = [];
  for (const [i, now] of after.variables.entries()) {
    const was = before.variables[i]!;
    const moved = (side: 'narrowest' | 'widest') =>
      restrictionInWords(now[side]) !== restrictionInWords(was[side]);
    if (!moved('narrowest') && !moved('widest')) continue;
    if (now.status === 'free') freed.push(now.name);
    else if (now.status !== 'undecided') others.push(`${now.name} ${stateInWords(now, spell)}`);
    else if (moved('narrowest'))
      others.push(`${now.name} can be ${restrictionInWords(now.narrowest, spell)}`);
    else others.push(`${now.name} is limited to ${restrictionInWords(now.widest, spell)}`);
  }
  const lessons = freed.length > 0 ? [`${listed(freed)} can be anything`, ...others] : others;
  if (lessons.length > 0) return `${lessons.join('; ')}.`;
  const rejection = after.rejected.find(
    (one) => !before.rejected.some((other) => compareLevels(one, other) === 0),
  );
  return rejection ? `At least one of ${listed(variedBy(after, rejection))} matters.` : null;
}

/** The variables that an instance takes beyond the specific boundary. */
function variedBy({ space, ladders, specific }: Induction, instance: Levels): string[] {
  return [
    ...new Set(
      differences(instance, specific).map((i) => space.variables[ladders[i]!.variable]!.name),
    ),
  ];
}

/** Works the reason out by trying both answers, so that it cannot promise what the fold will not do. */
export function explainQuestion(
  induction: Induction,
  answers: readonly InductionAnswer[],
  values: Values,
  spell = inProlog,
): Reason {
  const { space, ladders } = induction;
  const varied = variedBy(induction, findLevels(ladders, values));
  const instance = buildInstance(space, values);
  const lessonIf = (accepted: boolean) =>
    describeLesson(induction, induce(space, [...answers, { id: '', instance, accepted }]), spell);
  return {
    varied,
    changes:
      varied.length > 1
        ? `This case tests ${listed(varied)} at once.`
        : `This case tests ${listed(varied)} alone.`,
    ifYes: lessonIf(true) ?? 'The rule covers this case too.',
    ifNo: lessonIf(false) ?? 'The rule leaves this case out.',
  };
}

export function reasonInWords({ changes, ifYes, ifNo }: Reason): string {
  return `${changes} If yes: ${ifYes} If no: ${ifNo}`;
}
