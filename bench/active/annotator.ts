/**
 * A simulated annotator who names one column or word with each answer. What decides a case is read
 * from the rules that `auto` learns from all the labels, which the learner under test never sees.
 */
import { classify } from '@/server/learn/evaluate/classify';
import type { Method } from '@/server/learn/method';
import { type Random, randomBelow } from '@/server/learn/random';
import { runMethod } from '@/server/learn/run';
import {
  type Example,
  type ExampleReason,
  type LearningProblem,
  POSITIVE,
} from '@/server/learn/task';
import { compound, getArguments } from '@/server/logic/term';
import { findPhrase, readPhrase } from '@/server/logic/words/phrases';
import { tokenise } from '@/server/logic/words/tokenise';
import { FactTables } from '@/server/learn/auto/tables/features/columns';
import type { Condition } from '@/server/model/conditions/condition';
import { listColumns } from '@/server/model/conditions/subjects';
import { toClause } from '@/server/model/conditions/to-clause';
import { toConditions } from '@/server/model/conditions/to-conditions';
import { getSchema } from '@/server/model/schema/get-schema';

const pick = <Item>(random: Random, items: readonly Item[]) =>
  items[randomBelow(random, items.length)]!;

export class SimulatedAnnotator {
  /** For each rule, its conditions, each with the cases that meet it. */
  private readonly rules: { condition: Condition; meeting: Set<Example> }[][];
  private readonly columns: string[];
  private readonly readWords: (example: Example, column: string) => string[];

  constructor(method: Method, task: LearningProblem) {
    const { knowledge, examples } = task;
    const schema = getSchema(knowledge);
    const learned = runMethod(method, task, {}, { seed: 1, rulesOnly: true });
    this.rules = learned.rules
      .map(({ clause }) => {
        const head = compound(clause.head.name, getArguments(clause.head).slice(0, 1));
        return toConditions(clause, schema).conditions.map((condition) => {
          const alone = toClause({ head, conditions: [condition] }, schema);
          const said = classify({ ...task, classes: undefined }, [alone]);
          return { condition, meeting: new Set(examples.filter((_, at) => said[at] === POSITIVE)) };
        });
      })
      .filter((conditions) => conditions.length > 0);
    const usable = schema.tables
      .flatMap(({ columns }) => columns)
      .filter(({ role, link, type }) => role === 'usable' && !link && type !== 'id');
    this.columns = usable.map(({ predicate }) => predicate);
    const texts = new Set(
      usable.filter(({ type }) => type === 'text').map(({ predicate }) => predicate),
    );
    const tables = new FactTables(knowledge, schema);
    this.readWords = ({ instance }, column) => {
      if (!texts.has(column)) return [];
      const row = knowledge.constants.intern(getArguments(instance)[0]!);
      return tokenise(String(tables.column(column)(row) ?? ''));
    };
  }

  /** Names something that decided the case or, with the chance `wrong`, something that did not. */
  explain(example: Example, wrong: number, random: Random): ExampleReason {
    const deciding = this.listDeciding(example);
    if (random() >= wrong && deciding.length > 0) return pick(random, deciding);
    const isDeciding = ({ column, wordIndex }: ExampleReason) =>
      deciding.some((one) => one.column === column && one.wordIndex === wordIndex);
    const others = this.listPointable(example)
      .map((reasons) => reasons.filter((reason) => !isDeciding(reason)))
      .filter((reasons) => reasons.length > 0);
    return others.length > 0 ? pick(random, pick(random, others)) : pick(random, deciding);
  }

  /** Names any column, and any word of it if it is a text. */
  pointAtRandom(example: Example, random: Random): ExampleReason {
    return pick(random, pick(random, this.listPointable(example)));
  }

  private listPointable(example: Example): ExampleReason[][] {
    return this.columns.map((column) => {
      const words = this.readWords(example, column);
      return words.length > 0 ? words.map((_, wordIndex) => ({ column, wordIndex })) : [{ column }];
    });
  }

  /**
   * The conditions of the first rule that takes the case. If none takes it, they are the failed
   * conditions of the first rule that fails the fewest.
   */
  private listDeciding(example: Example): ExampleReason[] {
    const failed = this.rules.map((rule) => rule.filter(({ meeting }) => !meeting.has(example)));
    const fewest = Math.min(...failed.map(({ length }) => length));
    const nearest = failed.findIndex(({ length }) => length === fewest);
    const deciding = (fewest === 0 ? this.rules : failed)[nearest] ?? [];
    return deciding.flatMap(({ condition }) =>
      listColumns([condition])
        .filter((column) => this.columns.includes(column))
        .flatMap((column) => this.findWords(example, condition, column)),
    );
  }

  /** The words that a condition finds in the column, or the column itself if it finds none. */
  private findWords(example: Example, condition: Condition, column: string): ExampleReason[] {
    const [inner] = condition.kind === 'not' ? condition.of : [condition];
    const phrases =
      inner?.kind === 'test' && inner.test.kind === 'mentions' ? inner.test.phrases : [];
    const words = this.readWords(example, column);
    const found = phrases
      .map((phrase) => findPhrase(words, readPhrase(phrase)))
      .filter((at) => at >= 0);
    return found.length > 0 ? found.map((wordIndex) => ({ column, wordIndex })) : [{ column }];
  }
}
