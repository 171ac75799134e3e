/** `learn --from`: reads the rules to start from, and tells what became of them. */
import { PrecedentError } from '../errors';
import { readPolicy } from '../formats/task/policy';
import { decodeText } from '../formats/text';
import type { Learned, MethodDescription } from '../learn/method';
import { countFates, describeEdits } from '../learn/revision/wording';
import type { LearningProblem } from '../learn/task';
import type { Clause } from '../logic/term';
import type { Phrasebook } from '../model/wording/phrasebook';
import { readBytes } from './files';
import { say } from './output';

export function addPolicyFile(
  task: LearningProblem,
  file: string | undefined,
  method: MethodDescription,
): LearningProblem {
  if (file === undefined) return task;
  if (!method.revisesPolicy) {
    const message = `${method.name} cannot start from rules. With --from, use --method auto or focl.`;
    throw new PrecedentError('bad-input', message);
  }
  return { ...task, policy: readPolicy(decodeText(readBytes(file), { file }).text, file, task) };
}

export function reportRevision(
  { policy }: LearningProblem,
  { revision, rules }: Learned,
  describe: (clause: Clause) => string,
  phrasebook: Phrasebook | undefined,
): void {
  if (!policy || !revision) return;
  const { wrongBefore, wrongAfter } = revision;
  say(
    `Of the rules, ${countFates(revision.rules)}. Cases that come out wrong: ${wrongBefore} before, and ${wrongAfter} after.`,
  );
  for (const { fate, before = -1, after = -1, moved } of revision.rules) {
    const [was, is] = [policy.rules[before]?.clause, rules[after]?.clause];
    if (moved) say(`Moved: your rule ${before + 1} is now rule ${after + 1}.`);
    if (fate === 'added') say(`Added: rule ${after + 1}.`);
    if (fate === 'dropped') say(`Dropped: your rule ${before + 1}. ${describe(was!)}`);
    if (fate !== 'changed') continue;
    const edits = phrasebook
      ? describeEdits(phrasebook, was!, is!)
      : [`It is now ${describe(is!)}`];
    say(`Changed: your rule ${before + 1}. ${edits.join(' ')}`);
  }
}
