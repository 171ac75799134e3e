/** A rule base as a PostgreSQL script: a table for each kind of fact, and a function for each concept. */
import { isPrecedentError } from '@/server/errors';
import type { Knowledge } from '@/server/logic/knowledge';
import { analyseDependencies } from '@/server/logic/knowledge/dependencies';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import { getArguments, type Clause, splitPredicate } from '@/server/logic/term';
import { dropReferral, refersToPerson } from '@/server/runtime/refer';
import { describeRule, writeRuleOutcome } from '../release/row-table';
import { Translator } from './goals';
import { dropEarlierFunctions, markFunction, refuseLeftovers } from './replace';
import {
  comment,
  dollarQuoted,
  indented,
  Names,
  SCHEMA,
  textLiteral,
  untranslatable,
} from './syntax';
import { columnName, FactTables } from './tables';
import { type SqlType, widen } from './values';

interface SqlRequest {
  /** With the rule base in force. */
  readonly knowledge: Knowledge;
  readonly phrasebook: Phrasebook;
  readonly concepts: readonly string[];
  readonly heading: string;
  readonly withFacts: boolean;
  /** Predicates whose facts are part of the release, and are written even without `withFacts`. */
  readonly whollyFixed?: ReadonlySet<string>;
}

const PREAMBLE = `For PostgreSQL 14 or later. A missing value is an absent row or a NULL, and satisfies no condition.
This is one transaction, which replaces the release that was loaded before it.
To use your own data, fill the tables, or drop them and make views of the same names. A later script keeps those views.
SQL does not tell 1 from 1.0, and where Prolog would stop with an error the condition is false.`;

/** The script replaces tables by name, so it must not run among those of the app itself. */
const REFUSE_APP_SCHEMA = `DO $$ BEGIN
  IF to_regclass('${SCHEMA}.past_states') IS NOT NULL AND to_regclass('public.past_states') IS NULL THEN
    RAISE EXCEPTION 'The schema ${SCHEMA} holds the tables of the Precedent app. Load this script into another database.';
  END IF;
END $$;`;

/** A concept that cannot be translated is left out, with the reason. If none can be, it refuses. */
export function sqlScript({
  knowledge,
  phrasebook,
  concepts,
  heading,
  withFacts,
  whollyFixed,
}: SqlRequest): string {
  const tables = new FactTables(knowledge, phrasebook);
  const writer = new FunctionWriter(knowledge, phrasebook, tables);
  const refusals: string[] = [];
  const functions = concepts.map((concept) => {
    try {
      return writer.write(concept);
    } catch (error) {
      if (!isPrecedentError(error)) throw error;
      refusals.push(`${concept} cannot be written in SQL: ${error.message}.`);
      return comment(refusals.at(-1)!);
    }
  });
  if (refusals.length === concepts.length) throw untranslatable(refusals.join('\n'));
  const statements = [
    comment(`${heading}\n${PREAMBLE}`),
    `BEGIN;\nSET LOCAL client_min_messages = warning;\nCREATE SCHEMA IF NOT EXISTS ${SCHEMA};`,
    REFUSE_APP_SCHEMA,
    dropEarlierFunctions(writer.written),
    ...tables.statements((predicate) => withFacts || whollyFixed?.has(predicate) === true),
    ...functions,
    refuseLeftovers(writer.written.length),
    'COMMIT;',
  ];
  return `${statements.join('\n\n')}\n`;
}

class FunctionWriter {
  /** The quoted names of the functions so far. */
  readonly written: string[] = [];
  private readonly names = new Names();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly phrasebook: Phrasebook,
    private readonly tables: FactTables,
  ) {}

  write(concept: string): string {
    const { shortcuts = [], ordered = false } = this.knowledge.definition(concept) ?? {};
    const own = [...this.knowledge.clauses(concept)];
    const isRecursive = analyseDependencies(this.knowledge).isRecursive(concept);
    if (shortcuts.length === 0 || !isRecursive)
      return this.functionOf(concept, [...shortcuts, ...own], ordered);
    const note = `The basic rules of ${concept} are recursive and are left out. This is true only where a promoted rule applies.`;
    return `${comment(note)}\n${this.functionOf(concept, shortcuts, false)}`;
  }

  private functionOf(concept: string, rules: readonly Clause[], ordered: boolean): string {
    const { name, arity } = splitPredicate(concept);
    const own = new Names();
    const parameters = this.phrasebook
      .template(concept)
      .variables.slice(0, ordered ? arity - 1 : arity)
      .map((one) => own.claim(columnName(one)));
    // The first pass only finds out what each parameter is compared with.
    const { met } = this.translate(
      rules,
      parameters.map(() => 'jsonb'),
    );
    const types = met.map((seen) => seen.reduce<SqlType | undefined>(widen, undefined) ?? 'text');
    const { conditions } = this.translate(rules, types);

    // A yes-or-no concept gives a boolean, unless it needs a third answer for the cases that it refers.
    const isText = ordered || rules.some(refersToPerson);
    const arms = rules.map((rule, at) => {
      const outcome = writeRuleOutcome(rule, ordered ? getArguments(rule.head).at(-1) : undefined);
      const result = isText ? textLiteral(outcome) : 'TRUE';
      return `${comment(describeRule(this.phrasebook, rule))}\nWHEN ${indented(conditions[at]!)}\nTHEN ${result}`;
    });
    const otherwise = ordered ? [] : [isText ? "ELSE 'no'" : 'ELSE FALSE'];
    const body = `\nSELECT ${indented(['CASE', ...arms, ...otherwise].join('\n'))}\nEND\n`;
    const quoted = this.names.claim(name);
    this.written.push(quoted);
    const signature = `${SCHEMA}.${quoted}(${parameters.map((one, at) => `${one} ${types[at]}`).join(', ')})`;
    // A body that is given as a string binds no table, so a view can take a table's place later.
    return [
      `CREATE OR REPLACE FUNCTION ${signature}`,
      `RETURNS ${isText ? 'text' : 'boolean'} LANGUAGE sql STABLE STRICT AS ${dollarQuoted(body)};`,
      markFunction(signature),
    ].join('\n');
  }

  private translate(rules: readonly Clause[], types: readonly SqlType[]) {
    const translator = new Translator(this.knowledge, this.tables);
    const args = types.map((type, at) => translator.bindings.bind({ sql: `$${at + 1}`, type }));
    const conditions = rules.map((rule) => translator.clause(dropReferral(rule), args));
    return { conditions, met: args.map((arg) => translator.bindings.typesMetBy(arg)) };
  }
}
