import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { PrecedentError } from '@/server/errors';
import { bestRule } from '@/server/learn/combined-induction/induction';
import {
  lesson,
  type LessonOutcome,
  type Prompt,
  type TeacherReply,
} from '@/server/learn/combined-induction/lesson';
import { buildRuleClause } from '@/server/learn/combined-induction/rules';
import { reasonInWords, stateInWords } from '@/server/learn/combined-induction/wording';
import { getSchema } from '@/server/model/schema/get-schema';
import { listRedefined, Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule, plainSentence } from '@/server/model/wording/sentence';
import { readGoal } from '@/server/logic/syntax/read';
import { writeClause, writeCompactClause } from '@/server/logic/syntax/write';
import { EXIT } from '../exit';
import { loadKnowledge } from '../knowledge';
import { wholeNumber } from '../options';
import { flush, print, say } from '../output';

interface Options {
  readonly goal: string;
  readonly json?: boolean;
  readonly ranges?: boolean;
  readonly budget?: number;
}

type Lesson = Extract<LessonOutcome, { induction: unknown }>;

const REPLIES = new Map<string, TeacherReply>([
  ['y', 'yes'],
  ['yes', 'yes'],
  ['n', 'no'],
  ['no', 'no'],
  ['s', 'skip'],
  ['skip', 'skip'],
  ['q', 'stop'],
  ['quit', 'stop'],
]);

const WHY_OPEN = {
  stopped: 'Stopped before the boundaries met.',
  exhausted: 'The facts hold no further case that would tell the boundaries apart.',
  'gave-up': 'The search for a further case reached its limit.',
  conflict: 'No rule of this shape fits all the answers.',
} as const;

/** Reads the next reply. The end of the input counts as a request to stop. */
async function readReply(lines: AsyncIterator<string>): Promise<TeacherReply> {
  for (let line = await lines.next(); !line.done; line = await lines.next()) {
    const word = line.value.trim().toLowerCase();
    const reply = REPLIES.get(word);
    if (reply) return reply;
    if (word === '') continue;
    const advice = 'Answer y or n, s to skip, or q to stop.';
    // A person can try again after a bad reply, but a script would wait for ever, so it gets an
    // error.
    if (!process.stdin.isTTY)
      throw new PrecedentError('bad-input', `"${word.slice(0, 40)}" is not an answer. ${advice}`);
    say(advice);
  }
  return 'stop';
}

function askScript(prompt: Prompt): void {
  if (prompt.ask === 'instance') say(reasonInWords(prompt.reason));
  print(JSON.stringify({ ask: prompt.ask, clause: writeCompactClause(prompt.clause) }));
  flush();
}

function askPerson(prompt: Prompt, phrasebook: Phrasebook): void {
  const { head, body } = prompt.clause;
  const reasons = body.map(
    (goal, i) => `  ${i === 0 ? 'because' : '    and'} ${plainSentence(phrasebook.goal(goal))}`,
  );
  say(['', plainSentence(phrasebook.goal(head)), ...reasons].join('\n'));
  if (prompt.ask === 'instance') say(reasonInWords(prompt.reason));
  say(
    `${prompt.ask === 'solution' ? 'Is this the solution that you mean?' : 'Should the rule cover this case?'} [y]es [n]o [s]kip [q]uit`,
  );
}

function report(
  { ending, induction, questions }: Lesson,
  json: boolean,
  phrasebook: Phrasebook,
): void {
  const rule = buildRuleClause(induction, bestRule(induction));
  const specific = buildRuleClause(induction, induction.specific);
  const general = induction.general.map((levels) => buildRuleClause(induction, levels));
  const undecided = induction.variables.filter(({ status }) => status === 'undecided');
  if (ending !== 'converged') {
    say(`\n${WHY_OPEN[ending]}`);
    for (const clause of general) say(`General boundary:  ${writeClause(clause)}`);
    say(`Specific boundary: ${writeClause(specific)}`);
    for (const state of undecided)
      say(`Undecided: ${state.name} (${state.type}) ${stateInWords(state)}.`);
  }
  if (json) {
    const open = {
      specific: [writeCompactClause(specific)],
      general: general.map((clause) => writeCompactClause(clause)),
      undecided: undecided.map(({ name }) => name),
    };
    print(
      JSON.stringify({
        rule: writeCompactClause(rule),
        questions,
        ...(ending !== 'converged' && open),
      }),
    );
    return;
  }
  say(`\n${plainRule(phrasebook.rule(rule, { keepNames: true }))}.`);
  const short = buildRuleClause(induction, bestRule(induction), 'short');
  if (short.body.length < rule.body.length) say(`Shorter form: ${writeClause(short)}`);
  print(writeClause(rule));
}

async function teach(
  files: string[],
  { goal, json = false, ranges, budget }: Options,
): Promise<void> {
  if (files.includes('-')) {
    throw new PrecedentError(
      'bad-input',
      'Standard input carries the answers, so give the program as a file.',
    );
  }
  const knowledge = loadKnowledge(files);
  const phrasebook = new Phrasebook(
    knowledge.templates,
    getSchema(knowledge),
    listRedefined(knowledge),
  );
  const query = readGoal(goal, { file: '--goal', operators: knowledge.operators });
  const dialogue = lesson(knowledge, query, {
    ranges,
    budget,
    phrasebook: json ? undefined : phrasebook,
  });
  const input = createInterface({ input: process.stdin, crlfDelay: Infinity });
  const lines = input[Symbol.asyncIterator]();
  try {
    let turn = dialogue.next();
    while (!turn.done) {
      if (json) askScript(turn.value);
      else askPerson(turn.value, phrasebook);
      turn = dialogue.next(await readReply(lines));
    }
    const outcome = turn.value;
    if ('induction' in outcome) {
      report(outcome, json, phrasebook);
      if (outcome.ending === 'gave-up') process.exitCode = EXIT.gaveUp;
    } else {
      say(
        outcome.ending === 'no-solution'
          ? 'The goal has no solution.'
          : 'No solution was accepted, so there is no rule.',
      );
      process.exitCode = EXIT.no;
    }
  } finally {
    // A script may keep its end of the pipe open while it waits for us to exit.
    input.close();
    process.stdin.destroy();
  }
}

export function define(command: Command): void {
  command
    .argument('<file...>', 'facts and basic rules')
    .requiredOption('--goal <goal>', 'the query whose solution you want a rule for')
    .option('--json', 'one JSON line for each question, then one for the rule')
    .option('--ranges', 'let a number be held to a range, and not only to one value')
    .option('--budget <steps>', 'steps for finding solutions', wholeNumber(1))
    .action(teach);
}
