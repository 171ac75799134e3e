/** Lays a concept's rules out as rows of cells, and makes rules from such rows. */
import { PrecedentError } from '@/server/errors';
import type { OutcomeChoice } from '@/server/formats/policy/outcomes';
import { type Testable, Vocabulary } from '@/server/formats/policy/vocabulary';
import { readClause, readTerm } from '@/server/logic/syntax/read';
import { writeClause, writeTerm } from '@/server/logic/syntax/write';
import { callable, type Clause, getArguments, splitPredicate, variable } from '@/server/logic/term';
import { isGround, substituteClause } from '@/server/logic/terms';
import { type Condition, FORMULA_ROW } from '@/server/model/conditions/condition';
import { SUITABLE_TESTS } from '@/server/model/conditions/suitable-tests';
import { toClause } from '@/server/model/conditions/to-clause';
import type { Phrasebook } from '@/server/model/wording/phrasebook';
import type { RuleSentence } from '@/server/model/wording/sentence';
import { words } from '@/server/model/wording/values';
import { countSubjects } from '@/server/runtime/cases/fields';
import { type Outcome, REFER } from '@/server/runtime/outcome';
import { dropReferral, makeReferring, refersToPerson } from '@/server/runtime/refer';
import type { View } from '@/server/workspace/core/view';
import { listOfferedClasses } from '@/server/workspace/data/concepts/class-changes';
import { className } from '@/server/workspace/data/concepts/classes';
import { type Concept, loadConcept } from '@/server/workspace/data/concepts/concepts';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { ruleInWords } from '@/server/workspace/data/rule-base/diff';
import { listImportedTables } from '@/server/workspace/data/tables/imports';
import { loadSourceSchema } from '@/server/workspace/data/tables/load-schema';
import { describeValues } from '../impact/editor/typed-test';
import { readCaseConditions } from '../impact/table-figures';
import { type Cell, listCells } from './cells';

/** What a row does. The clause of a row that says no fits the cases that it says no to. */
export interface RowRule {
  readonly clause: string;
  readonly saysNo: boolean;
}

export interface LaidOutRule extends RowRule {
  /** Null where the rule works its class out from the case. */
  readonly outcome: Outcome | null;
  readonly rule: RuleSentence;
  /** Null for a rule that does not fit a table, which is shown by its sentences. */
  readonly cells: readonly Cell[] | null;
}

export class TableLayout {
  /** The columns that the schema gives. Any others are formulas that rules have brought in. */
  private readonly ofSchema: ReadonlySet<Testable>;

  constructor(
    readonly concept: Concept,
    readonly phrasebook: Phrasebook,
    /** Undefined if the concept's cases are not the rows of an imported table. */
    readonly vocabulary: Vocabulary | undefined,
  ) {
    this.ofSchema = new Set(vocabulary?.all);
  }

  /** Where a shortcut does not fit, the basic rules decide, so it has no row that says no. */
  get outcomes(): OutcomeChoice[] {
    const { classes, kind } = this.concept;
    const answers = kind === 'definition' ? ['yes', 'no'] : ['yes'];
    const own = classes ? listOfferedClasses(this.concept) : answers;
    return [
      ...own.map((outcome) => ({ outcome, name: className(outcome) })),
      { outcome: REFER, name: 'ask a person' },
    ];
  }

  /** Call this after the rows have been laid out, so that their formulas are among the columns. */
  listColumns() {
    return (this.vocabulary?.all ?? []).map((testable) => {
      const { format } = testable;
      const { type, choices, extremes } = describeValues(format);
      const formula = this.ofSchema.has(testable)
        ? undefined
        : this.vocabulary!.writeFormula(testable);
      const tests = SUITABLE_TESTS[type];
      return { name: format.header, type, choices, extremes, tests, formula: formula ?? null };
    });
  }

  readConditions(clause: Clause) {
    const hasClasses = this.concept.classes !== null;
    return this.vocabulary && readCaseConditions(this.phrasebook, clause, hasClasses);
  }

  layOut({ clause: text, saysNo }: RowRule): LaidOutRule {
    const clause = readClause(text);
    const rule = ruleInWords(this.phrasebook, text);
    const read = this.readConditions(clause);
    const conclusion = [...(saysNo ? [words('it is not true that ')] : []), ...rule.conclusion];
    return {
      clause: text,
      saysNo,
      outcome: saysNo ? 'no' : this.findOutcome(clause),
      rule: { ...rule, conclusion },
      cells: read ? listCells(read.lines, this.vocabulary!) : null,
    };
  }

  private findOutcome(clause: Clause): Outcome | null {
    if (refersToPerson(clause)) return REFER;
    if (!this.concept.classes) return 'yes';
    const last = getArguments(clause.head).at(-1)!;
    return isGround(last) ? writeTerm(last) : null;
  }

  /** A rule that fits every case. One that refers its cases still names a class, and any will do. */
  makeBlank(): Clause {
    const { id, classes } = this.concept;
    const names = this.phrasebook.template(id).variables.slice(0, countSubjects(this.concept));
    const last = classes?.slice(0, 1).map((first) => readTerm(first)) ?? [];
    return { head: callable(splitPredicate(id).name, [...names.map(variable), ...last]), body: [] };
  }

  setOutcome(given: Clause, outcome: Outcome): RowRule {
    if (!this.outcomes.some((one) => one.outcome === outcome))
      throw new PrecedentError('bad-input', `A row of this table cannot say ${outcome}.`);
    if (outcome === REFER) return { clause: writeClause(makeReferring(given)), saysNo: false };
    const { head, body } = dropReferral(given);
    if (!this.concept.classes)
      return { clause: writeClause({ head, body }), saysNo: outcome === 'no' };
    const args = getArguments(head).with(-1, readTerm(outcome));
    return { clause: writeClause({ head: callable(head.name, args), body }), saysNo: false };
  }

  /** The conditions call the case `FORMULA_ROW`, and the clause calls it as the concept's sentence does. */
  setConditions({ head }: Clause, conditions: readonly Condition[]): Clause {
    const args = getArguments(head).with(0, variable(FORMULA_ROW));
    const clause = toClause(
      { head: callable(head.name, args), conditions },
      this.phrasebook.schema,
    );
    const name = this.phrasebook.template(this.concept.id).variables[0]!;
    const swapped = [
      [FORMULA_ROW, variable(name)],
      [name, variable(name === FORMULA_ROW ? name : `Other${name}`)],
    ] as const;
    return substituteClause(clause, new Map(swapped));
  }
}

/** The import that made the concept tells its table. For one that was set up by hand, its rules do. */
async function findCaseTable(view: View, layout: TableLayout, clauses: readonly string[]) {
  const { concept, phrasebook } = layout;
  if (countSubjects(concept) !== 1) return undefined;
  const tables = await listImportedTables(view);
  const source = tables.find(({ concepts }) => concepts.includes(concept.id))?.stored;
  const imported = source && (await loadSourceSchema(view, source)).tables[0];
  const own = phrasebook.schema.tables.find(
    ({ name, columns }) =>
      name === imported?.name && columns[0]?.predicate === imported.columns[0]?.predicate,
  );
  if (own) return own;
  for (const clause of [...clauses.map((text) => readClause(text)), layout.makeBlank()]) {
    const { caseTable } = phrasebook.wordRule(clause);
    if (caseTable) return caseTable;
  }
  return undefined;
}

export async function openLayout(view: View, id: string, clauses: readonly string[] = []) {
  const [concept, phrasebook] = await Promise.all([loadConcept(view, id), loadPhrasebook(view)]);
  const table = await findCaseTable(view, new TableLayout(concept, phrasebook, undefined), clauses);
  return new TableLayout(concept, phrasebook, table && Vocabulary.open(phrasebook, table));
}
