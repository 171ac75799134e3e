import type { AnswerReason, Instance } from '../labels/instance';
import { dropRepeats } from './pointing';

/** The reasons for a case's label, each once. Those of an overruled or unsure answer are no such reasons. */
export function listLabelReasons({ answers, label }: Instance): AnswerReason[] {
  return dropRepeats(
    answers.flatMap(({ answer, reasons = [] }) => (answer === label ? reasons : [])),
  );
}
