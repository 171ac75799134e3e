/** An edit of the declarations is a new revision of their source, and so has its history and its undo. */
import { PrecedentError } from '@/server/errors';
import { TypeScale } from '@/server/learn/descriptions/scale';
import { nearestName } from '@/server/logic/lint/nearest';
import { writeClause, writePredicate } from '@/server/logic/syntax/write';
import type { Term } from '@/server/logic/term';
import { argsIf, equal, variant } from '@/server/logic/terms';
import { isNumber } from '@/server/model/conditions/goals';
import { spellingKey } from '@/server/model/values/spellings';
import { defineTask, UNWATCHED } from '@/server/workspace/core/task';
import { requireFound, type View } from '@/server/workspace/core/view';
import type { PreparedSource } from '../knowledge/commands';
import { prepareSource } from '../knowledge/prepare';
import { type Declaration, toDeclarationFact } from './declaration';
import { biasOfTexts, type BiasText, plain, readDeclarations } from './read';

const NEW_SOURCE = 'declarations.pl';
const HEADING = '% What the learners may assume of values and relations.\n';

function revision(view: View, of: BiasText | undefined, body: string): Promise<PreparedSource> {
  const { id: source, name = NEW_SOURCE, revision: basedOn } = of?.source ?? {};
  return prepareSource.run(view, { source, name, purpose: 'bias', basedOn, body }, UNWATCHED);
}

/** An exact spelling comes before one that differs only in letter case or spaces. */
function findValue(values: readonly Term[], text: string): Term | undefined {
  const key = spellingKey(text);
  return (
    values.find((value) => plain(value) === text) ??
    values.find((value) => spellingKey(plain(value)) === key)
  );
}

/** A declaration about a value that nothing has would never be used, and is most likely a slip. */
function refuseUnmatched(declaration: Declaration, values: readonly Term[]): void {
  const refuse = (message: string) => new PrecedentError('bad-input', message);
  if (declaration.kind === 'hierarchy' && !findValue(values, declaration.child)) {
    const { attribute, child } = declaration;
    const nearest = nearestName(child, values.map(plain));
    const advice = nearest
      ? `Did you mean “${nearest}”?`
      : 'For a new kind, first declare a value that belongs to it.';
    throw refuse(`Nothing has “${child}” for ${attribute}. ${advice}`);
  }
  if (declaration.kind !== 'linear') return;
  const { attribute, min, max } = declaration;
  const numbers = values.flatMap((value) => (isNumber(value) ? Number(value.value) : []));
  if (numbers.length > 0 && !numbers.some((value) => value >= min && value <= max))
    throw refuse(`No value of ${attribute} lies between ${min} and ${max}.`);
}

/** Gives nothing if it is declared already. */
export const prepareDeclaration = defineTask({
  name: 'prepare-declaration',
  async run(view, declaration: Declaration) {
    const { texts, knowledge, attributes } = await readDeclarations(view);
    const attribute =
      'attribute' in declaration
        ? requireFound(
            attributes.find(({ name }) => name === declaration.attribute),
            `attribute “${declaration.attribute}”`,
          )
        : undefined;
    for (const predicate of [
      'predicate' in declaration && declaration.predicate,
      'other' in declaration && declaration.other,
    ]) {
      if (predicate && !knowledge.has(predicate)) {
        throw new PrecedentError(
          'bad-input',
          `There is no predicate ${writePredicate(predicate)}.`,
        );
      }
    }
    const values = attribute?.listAllValues() ?? [];
    refuseUnmatched(declaration, values);
    const fact = toDeclarationFact(declaration, (text) => findValue(values, text));
    const all = texts.flatMap(({ terms }) => terms.map(({ term }) => term));
    if (all.some((term) => variant(term, fact))) return undefined;
    const [ranged] = argsIf(fact, 'linear', 3) ?? [];
    if (ranged && all.some((term) => equal(argsIf(term, 'linear', 3)?.[0] ?? term, ranged))) {
      throw new PrecedentError(
        'conflict',
        `${plain(ranged)} has a range already. Remove that one first.`,
      );
    }

    const line = `${writeClause({ head: fact, body: [] })}\n`;
    // Making the scale is what refuses a hierarchy that runs in a circle.
    if (attribute)
      new TypeScale(attribute.name, biasOfTexts([...texts.map(({ text }) => text), line]), false);
    const home = texts.find(({ isForSome }) => !isForSome);
    return revision(view, home, `${home ? `${home.text.trimEnd()}\n` : HEADING}${line}`);
  },
});

/** Gives the source without the declaration, or nothing if that was all that it held. */
export const prepareRetraction = defineTask({
  name: 'prepare-retraction',
  async run(view, given: { source: number; text: string }) {
    const { texts } = await readDeclarations(view);
    const home = requireFound(
      texts.find(({ source }) => source.id === given.source),
      'such source of declarations',
    );
    const { text, terms } = home;
    const { start, end } = requireFound(
      terms.find((each) => text.slice(each.start, each.end) === given.text),
      'such declaration any more',
    );
    if (terms.length === 1) return undefined;
    const ownsLine = start === 0 || text[start - 1] === '\n';
    const rest = ownsLine ? text.slice(end).replace(/^[ \t]*\r?\n/, '') : text.slice(end);
    return revision(view, home, text.slice(0, start) + rest);
  },
});
