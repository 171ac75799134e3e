import { removePredicateScope } from '@/server/logic/scoped-names';
import { templateParts, type Template, type TemplatePart } from '@/server/logic/syntax/template';
import { BUILT_IN_TEMPLATES } from './built-in-templates';
import { defaultTemplate } from './default-template';

/** The first argument of `is_a(sort, door, aperture)` only says which hierarchy is meant. */
const KIND_OF = { predicate: 'is_a/3', parts: [1, ' is a kind of ', 2] };
const IS = ' is ';

/** The sentence of every predicate. Of two templates for one predicate, the later is used. */
export class Templates {
  private readonly byPredicate: ReadonlyMap<string, Template>;
  private readonly split = new Map<string, readonly TemplatePart[]>();

  constructor(
    templates: Iterable<Template>,
    private readonly redefined: readonly string[] = [],
  ) {
    this.byPredicate = new Map(Array.from(templates, (template) => [template.predicate, template]));
  }

  /** The templates that someone stated, as opposed to built-in and guessed ones. */
  get all(): Template[] {
    return [...this.byPredicate.values()];
  }

  stated(predicate: string): Template | undefined {
    return this.byPredicate.get(removePredicateScope(predicate));
  }

  states(predicate: string): boolean {
    return this.stated(predicate) !== undefined;
  }

  /** Whether the team has given this library predicate a meaning of its own. */
  defines(predicate: string): boolean {
    return this.redefined.includes(predicate);
  }

  find(scoped: string): Template {
    const predicate = removePredicateScope(scoped);
    const builtIn = this.defines(predicate) ? undefined : BUILT_IN_TEMPLATES.get(predicate);
    return this.stated(predicate) ?? builtIn ?? defaultTemplate(predicate);
  }

  parts(predicate: string): readonly TemplatePart[] {
    if (removePredicateScope(predicate) === KIND_OF.predicate && !this.states(predicate))
      return KIND_OF.parts;
    let parts = this.split.get(predicate);
    if (!parts) this.split.set(predicate, (parts = templateParts(this.find(predicate))));
    return parts;
  }

  /**
   * For a stated sentence that ends in "is" and an argument, such as "the age of Person is Age":
   * the parts before "is", which name that argument's value, and the argument's position.
   */
  leadToValue(predicate: string): { parts: TemplatePart[]; position: number } | undefined {
    if (!this.states(predicate)) return undefined;
    const parts = this.parts(predicate);
    const [verb, position] = parts.slice(-2);
    if (typeof parts[0] !== 'string' || typeof position !== 'number') return undefined;
    if (typeof verb !== 'string' || !verb.endsWith(IS)) return undefined;
    return { parts: [...parts.slice(0, -2), verb.slice(0, -IS.length)], position };
  }
}
