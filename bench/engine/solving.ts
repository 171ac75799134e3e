/** Solving, with proofs and without, against SWI-Prolog on the same programs. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Knowledge } from '@/server/logic/knowledge';
import { holds, solve } from '@/server/logic/solve';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { readGoal } from '@/server/logic/syntax/read';
import { geometricMean } from '../support/measure';
import { benchPath, runPeer, scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { graph, shop } from './data';
import { leastCpuSeconds, RUNS } from './timing';

interface Program {
  readonly name: string;
  /** Enough for a tenth of a second or so; just one where a second would reuse tables. */
  readonly rounds: number;
  readonly facts?: () => string;
}

const PROGRAMS: readonly Program[] = [
  { name: 'reverse', rounds: 2000 },
  { name: 'queens', rounds: 10 },
  { name: 'puzzle', rounds: 10 },
  { name: 'grammar', rounds: 100 },
  { name: 'closure', rounds: 1, facts: () => graph(250) },
  { name: 'join', rounds: 2, facts: () => shop(25_000) },
  { name: 'sorting', rounds: 100 },
  { name: 'interest', rounds: 2 },
  { name: 'report', rounds: 4, facts: () => shop(25_000) },
];

const UNLIMITED = { budget: Infinity };

/** Seconds for one round, in each of our three ways, and the number of solutions. */
function measureOurs(knowledge: Knowledge, { rounds }: Program) {
  // As in peer.pl, the rounds are a loop in Prolog, and every solution is sought.
  const loop = `between(1, ${rounds}, _), goal(_)`;
  const [exhaust, goal] = [readGoal(`${loop}, fail`), readGoal(loop)];
  let solutions = 0;
  const ways = [
    () => holds(knowledge, exhaust, UNLIMITED),
    () => holds(knowledge, exhaust, { ...UNLIMITED, proofs: true }),
    () => {
      const search = solve(knowledge, goal, { ...UNLIMITED, proofs: true, only: () => false });
      let proofs = 0;
      while (search.next()?.proof) proofs++;
      solutions = proofs / rounds;
    },
  ];
  const [plain = 0, recording = 0, reading = 0] = leastCpuSeconds(ways).map((all) => all / rounds);
  return { plain, recording, reading, solutions };
}

function measurePeer(files: readonly string[], { rounds }: Program) {
  const proofRounds = Math.ceil(rounds / 5);
  const goal = `solving([${files.map(writeAtom).join()}], ${rounds}, ${proofRounds}, ${RUNS})`;
  const output = runPeer('swipl', ['-q', '-g', goal, '-t', 'halt', benchPath('engine/peer.pl')]);
  const [solutions = 0, proved = 0, plain = 0, proving = 0] = output.split(' ').map(Number);
  return { solutions: [solutions, proved], plain: plain / rounds, proving: proving / proofRounds };
}

function measure(program: Program, withPeer: boolean) {
  const files = [benchPath('engine/programs', `${program.name}.pl`)];
  if (program.facts)
    writeFileSync(files[files.push(join(scratchFolder(), 'facts.pl')) - 1]!, program.facts());
  const ours = measureOurs(
    Knowledge.fromText(files.map((file) => readFileSync(file, 'utf8')).join('\n')),
    program,
  );
  const peer = withPeer ? measurePeer(files, program) : undefined;
  if (peer?.solutions.some((count) => count !== ours.solutions)) {
    throw new Error(
      `${program.name}: ${ours.solutions} solutions here, ${peer.solutions.join(' and ')} in SWI-Prolog.`,
    );
  }
  return {
    name: program.name,
    ours,
    peer,
    plainSpeed: peer && peer.plain / ours.plain,
    provingSpeed: peer && peer.proving / ours.reading,
    recordingCost: ours.recording / ours.plain,
  };
}

export function solving(withPeer: boolean, only: readonly string[]): BenchmarkTarget[] {
  const chosen = PROGRAMS.filter(({ name }) => only.length === 0 || only.includes(name));
  const results = chosen.map((program) => measure(program, withPeer));
  if (results.length === 0) return [];
  const ms = (seconds: number | undefined) => figure(seconds && seconds * 1000);
  printTable(
    [
      'Program',
      'Plain, ms',
      'SWI, ms',
      'Speed',
      'Recording',
      'Proofs read out, ms',
      'Meta-interpreter, ms',
      'Speed',
    ],
    results.map(({ name, ours, peer, plainSpeed, provingSpeed, recordingCost }) => [
      name,
      ms(ours.plain),
      ms(peer?.plain),
      figure(plainSpeed, 'x'),
      figure(recordingCost, 'x'),
      ms(ours.reading),
      ms(peer?.proving),
      figure(provingSpeed, 'x'),
    ]),
  );
  const againstPeer = (value: number) => (withPeer ? value : undefined);
  return [
    {
      measure: 'Solving with proofs, against a meta-interpreter (geometric mean)',
      value: againstPeer(geometricMean(results.map((one) => one.provingSpeed ?? 1))),
      unit: 'x',
      atLeast: 2,
    },
    {
      measure: 'Cost of recording proofs (worst program)',
      value: Math.max(...results.map((one) => one.recordingCost)),
      unit: 'x',
      atMost: 1.3,
    },
    {
      measure: 'Plain solving, against SWI-Prolog (worst program)',
      value: againstPeer(Math.min(...results.map((one) => one.plainSpeed ?? 1))),
      unit: 'x',
      atLeast: 0.25,
    },
  ];
}
