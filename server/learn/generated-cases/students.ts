import { atom, compound, integer, type Callable, type Term } from '@/server/logic/term';
import { randomBelow, shuffled, type Random } from '../random';
import { NEGATIVE, POSITIVE, type Example } from '../task';

const SCHOOLS = ['occ', 'smc', 'ucb', 'uci', 'ucla', 'ucsd'];
const ARMED_FORCES = ['army', 'navy', 'air_force', 'marines'];
const DEFERRING_SERVICES = [...ARMED_FORCES, 'peace_corps'];
const SERVICES = [...DEFERRING_SERVICES, 'fire_department', 'fire_department', 'foreign_legion'];
const MOST_UNITS = 15;
const MOST_MONTHS_ABSENT = 11;

interface Student {
  readonly enrolments: readonly { readonly school: string; readonly units: number }[];
  readonly monthsAbsent: number;
  readonly service: string | undefined;
  readonly male: boolean;
  readonly disabled: boolean;
  readonly unemployed: boolean;
  readonly bankrupt: boolean;
}

function randomStudent(random: Random): Student {
  const schools = shuffled(random, SCHOOLS).slice(0, random() < 0.2 ? 2 : 1);
  return {
    enrolments: schools.map((school) => ({ school, units: randomBelow(random, MOST_UNITS + 1) })),
    monthsAbsent: randomBelow(random, MOST_MONTHS_ABSENT + 1),
    service: random() < 0.25 ? SERVICES[randomBelow(random, SERVICES.length)] : undefined,
    male: random() < 0.5,
    disabled: random() < 0.1,
    unemployed: random() < 0.1,
    bankrupt: random() < 0.1,
  };
}

/** The policy of examples/loan/correct-theory.pl, written apart so that each checks the other. */
function owesNoPayment(student: Student): boolean {
  const units = Math.max(...student.enrolments.map((enrolment) => enrolment.units));
  return (
    (student.monthsAbsent < 6 && units > 5) ||
    units > 11 ||
    DEFERRING_SERVICES.includes(student.service ?? '') ||
    student.bankrupt ||
    student.unemployed ||
    student.disabled
  );
}

function factsAbout(id: Term, student: Student): Callable[] {
  const fact = (name: string, ...values: Term[]) => compound(name, [id, ...values]);
  const flag = (name: string, holds: boolean) => (holds ? [fact(name)] : []);
  return [
    ...student.enrolments.map(({ school, units }) =>
      fact('enrolled', atom(school), integer(units)),
    ),
    fact('longest_absense_from_school', integer(student.monthsAbsent)),
    ...(student.service === undefined ? [] : [fact('enlist', atom(student.service))]),
    ...flag('male', student.male),
    ...flag('disabled', student.disabled),
    ...flag('unemployed', student.unemployed),
    ...flag('filed_for_bankrupcy', student.bankrupt),
  ];
}

/** Made-up students `student1`, `student2`, ..., each labelled by the correct loan policy. */
export function generateStudents(
  random: Random,
  count: number,
): { facts: Callable[]; examples: Example[] } {
  const facts: Callable[] = [];
  const examples: Example[] = [];
  for (let number = 1; number <= count; number++) {
    const id = atom(`student${number}`);
    const student = randomStudent(random);
    facts.push(...factsAbout(id, student));
    examples.push({
      instance: compound('no_payment_due', [id]),
      label: owesNoPayment(student) ? POSITIVE : NEGATIVE,
    });
  }
  return { facts, examples };
}
