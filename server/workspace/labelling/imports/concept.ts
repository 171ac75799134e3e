import { formatNumber } from '@/server/counts';
import { PrecedentError } from '@/server/errors';
import { slugify } from '@/server/formats/table/names';
import { spellingKey } from '@/server/model/values/spellings';
import { valueCounts } from '@/server/formats/table/spellings';
import type { Column } from '@/server/formats/table/table';
import { makeConceptTemplate } from '@/server/formats/table/templates';
import { LIMITS } from '@/server/limits';
import { isBuiltIn } from '@/server/logic/builtins/catalogue';
import type { Template } from '@/server/logic/syntax/template';
import { findClass } from '@/server/workspace/data/concepts/class-changes';
import { newClasses } from '@/server/workspace/data/concepts/classes';
import { type Concept, concepts } from '@/server/workspace/data/concepts/concepts';
import type { View } from '@/server/workspace/core/view';

/** What a table's label column and the user's choices make of the concept. */
export interface ConceptPlan {
  readonly id: string;
  readonly known?: Concept;
  /** All of them, as Prolog constants. Null for yes or no. */
  readonly classes: readonly string[] | null;
  readonly template: Template;
  /** The class, or yes or no, that a spelling stands for. */
  readonly findClass: (spelling: string) => string | null;
  /** For each spelling of the label column, the answer that it stands for. */
  readonly labels: readonly (string | null)[];
}

const YES = new Set(['yes', 'y', 'true', 'ja', 'oui', 'sí', 'si', 'sim', 'wahr', 'vrai', '是']);
const NO = new Set(['no', 'n', 'false', 'nein', 'nee', 'non', 'não', 'falsch', 'faux', '否']);

function yesOrNo(spelling: string): string | undefined {
  const key = spellingKey(spelling);
  return YES.has(key) ? 'yes' : NO.has(key) ? 'no' : undefined;
}

export async function planConcept(
  view: View,
  {
    name,
    noun,
    label,
    typed,
  }: { name: string; noun: string; label?: Column; typed: readonly string[] },
): Promise<ConceptPlan> {
  const slug = slugify(name);
  if (slug === '')
    throw new PrecedentError('bad-input', 'Name the decision with letters or digits.');
  const found = label ? valueCounts(label).map(({ value }) => value) : [];
  if (found.length > LIMITS.conceptClasses) {
    throw new PrecedentError(
      'bad-input',
      `“${label?.name}” has ${formatNumber(found.length)} different values, and a concept has at most ${LIMITS.conceptClasses} classes. Choose another column.`,
    );
  }
  const spellings = [...found, ...typed];
  const [binary, several] = [1, 2].map((arity) =>
    isBuiltIn(`${slug}/${arity}`) ? `${slug}_of/${arity}` : `${slug}/${arity}`,
  ) as [string, string];
  const candidates = await Promise.all([binary, several].map((id) => view.get(concepts, id)));
  const known = candidates.find((one) => one && (one.id === several) === (one.classes !== null));
  const isBinary = known ? !known.classes : spellings.every(yesOrNo);
  const stray = isBinary ? spellings.find((spelling) => !yesOrNo(spelling)) : undefined;
  if (stray !== undefined) {
    throw new PrecedentError(
      'bad-input',
      `“${name}” is decided by yes or no, and “${stray}” is neither.`,
    );
  }

  const earlier = known?.classes ?? [];
  // A file may still use an earlier name of a class, which must not come back as a new class.
  const unknown = spellings.filter((spelling) => !known || !findClass(known, spelling));
  const classes = isBinary ? null : [...earlier, ...newClasses(earlier, unknown)];
  if (classes && classes.length < 2) {
    throw new PrecedentError('bad-input', `“${name}” has only one class. Name at least one more.`);
  }
  const id = isBinary ? binary : several;
  const answer = (value: string) =>
    (classes
      ? ((known && findClass(known, value)) ?? findClass({ classes }, value))
      : yesOrNo(value)) ?? null;
  return {
    id,
    known,
    classes,
    findClass: answer,
    template: makeConceptTemplate(id, name, noun),
    labels: label?.meanings.map((value) => (value === null ? null : answer(String(value)))) ?? [],
  };
}
