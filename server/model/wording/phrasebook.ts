import { builtInPredicates } from '@/server/logic/builtins/catalogue';
import type { Knowledge } from '@/server/logic/knowledge';
import { templateParts, type Template } from '@/server/logic/syntax/template';
import { writeClause } from '@/server/logic/syntax/write';
import { getArguments, variable, type Callable, type Clause, type Term } from '@/server/logic/term';
import { substituteClause } from '@/server/logic/terms';
import type { Condition, Subject } from '../conditions/condition';
import { NO_SCHEMA, type Schema, type TableSchema } from '../schema/schema';
import type { ValueFormat } from '../values/quantities';
import { sayCondition, saySubject } from './conditions';
import { findValueFormat, makeGoalContext } from './goal-context';
import { deny, say } from './goals';
import { sayReason, type CaseEvidence } from './reasons';
import { sayRow } from './rows';
import { nameValue, readRule, type RuleLine } from './rule-lines';
import { plainSentence, type RuleSentence, type Sentence, type SentencePart } from './sentence';
import { Templates } from './templates';
import { valueInWords, words } from './values';
import { readableNames } from './variable-names';

/** One rule in words, and the means to word other conditions as they would read in that rule. */
export interface RuleWording {
  readonly conclusion: Sentence;
  readonly lines: readonly RuleLine[];
  /** The variable that stands for the case, if the rule is about one row of an imported table. */
  readonly caseRow?: string;
  readonly caseTable?: TableSchema;
  /** What the rule's words call a variable: "the claim" for the case, and otherwise its name. */
  nameRow(variable: string): string;
  /** "The age of Person", if the goal's sentence ends by saying that this argument is that. */
  nameValue(goal: Callable, position: number): Sentence | undefined;
  /** How a variable or a number of the rule is shown, if it is a date or a column's quantity. */
  findFormat(term: Term): ValueFormat | undefined;
  subject(subject: Subject): Sentence;
  condition(condition: Condition): Sentence;
  /** The condition with one case's values, whether it holds or fails. */
  reason(condition: Condition, evidence: CaseEvidence): Sentence;
  /** The same as plain text, which is much quicker to make. */
  reasonText(condition: Condition, evidence: CaseEvidence): string;
}

/** The library predicates, such as `member/2`, to which the knowledge gives a meaning of its own. */
export function listRedefined(knowledge: Knowledge): string[] {
  return builtInPredicates().filter((predicate) => knowledge.defines(predicate));
}

/** Puts goals and rules into words: imported columns by the schema, and the rest by templates. */
export class Phrasebook {
  private readonly sentences: Templates;
  /** Only the imported tables. Plain Prolog reads by its sentences, which its authors chose. */
  readonly schema: Schema;

  /**
   * Of two templates for one predicate, the later is used. A call of a `redefined` library
   * predicate reads as a plain goal, since it need not mean what the library's does.
   */
  constructor(
    templates: Iterable<Template> = [],
    schema: Schema = NO_SCHEMA,
    readonly redefined: readonly string[] = [],
  ) {
    this.sentences = new Templates(templates, redefined);
    const tables = schema.tables.filter(({ inferred }) => !inferred);
    this.schema = tables.length === schema.tables.length ? schema : { ...schema, tables };
  }

  /** The stated templates. With the schema and `redefined`, they are all that an equal phrasebook needs. */
  get templates(): Template[] {
    return this.sentences.all;
  }

  /** The same sentences, for rules that run on this knowledge and so call what it redefines. */
  withRedefinitions(knowledge: Knowledge): Phrasebook {
    return new Phrasebook(this.templates, this.schema, listRedefined(knowledge));
  }

  /** False when the predicate's sentence is only a guess from its name. */
  states(predicate: string): boolean {
    return this.sentences.states(predicate);
  }

  template(predicate: string): Template {
    return this.sentences.find(predicate);
  }

  /** The predicate's sentence, with the names of its arguments in their places. */
  predicate(predicate: string): Sentence {
    const template = this.template(predicate);
    return templateParts(template).map((part) =>
      typeof part === 'string'
        ? words(part)
        : { kind: 'variable', text: template.variables[part]! },
    );
  }

  /** The goals `beside` it, such as the others of one proof, tell which of its numbers are dates. */
  goal(goal: Term, beside: readonly Term[] = []): Sentence {
    return merge(say(goal, makeGoalContext(this.sentences, this.schema, [goal], beside)));
  }

  /** Says that the goal does not hold. */
  denial(goal: Term, beside: readonly Term[] = []): Sentence {
    return merge(deny(goal, makeGoalContext(this.sentences, this.schema, [goal], beside)));
  }

  value(term: Term): Sentence {
    return merge(valueInWords(term));
  }

  /** For variables with names like `X` or `_G1`, better ones from the templates, where there are any. */
  variableNames(clause: Clause): Map<string, string> {
    return readableNames(clause, (predicate) => this.sentences.stated(predicate));
  }

  withReadableNames(clause: Clause): Clause {
    const names = [...this.variableNames(clause)];
    return substituteClause(clause, new Map(names.map(([old, name]) => [old, variable(name)])));
  }

  /** The sentences and the Prolog use the same names: readable ones, unless `keepNames`. */
  rule(source: Clause, { keepNames = false } = {}): RuleSentence {
    const clause = keepNames ? source : this.withReadableNames(source);
    const { conclusion, lines } = this.wordRule(clause);
    return {
      conclusion,
      conditions: lines.map(({ sentence }) => sentence),
      clause: writeClause(clause),
    };
  }

  /** Reads a rule with the names that it has, for the editor and for the reasons of a decision. */
  wordRule(clause: Clause): RuleWording {
    const { context, conclusion, lines } = readRule(this.sentences, this.schema, clause);
    return {
      conclusion: merge(conclusion),
      lines: lines.map((line) => ({ ...line, sentence: merge(line.sentence) })),
      caseRow: context.ownRow,
      caseTable: context.tables.get(context.ownRow ?? ''),
      nameRow: (name) => sayRow(context, name).text,
      nameValue: (goal, position) => {
        const found = nameValue(goal, context);
        return found && found.value === getArguments(goal)[position]
          ? merge(found.named)
          : undefined;
      },
      findFormat: (term) => findValueFormat(context, term),
      subject: (subject) => merge(saySubject(subject, context)),
      condition: (condition) => merge(sayCondition(condition, context)),
      reason: (condition, evidence) => merge(sayReason(condition, context, evidence)),
      reasonText: (condition, evidence) => plainSentence(sayReason(condition, context, evidence)),
    };
  }
}

/** Joins neighbouring words into one part. */
function merge(parts: readonly SentencePart[]): Sentence {
  const sentence: SentencePart[] = [];
  for (const part of parts) {
    const last = sentence.at(-1);
    if (part.kind === 'words' && last?.kind === 'words')
      sentence[sentence.length - 1] = words(last.text + part.text);
    else if (part.text !== '') sentence.push(part);
  }
  return sentence;
}
