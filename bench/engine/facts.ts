/** Loading a million facts, and finding which examples a clause covers among them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_BIAS } from '@/server/learn/bias';
import { Coverage } from '@/server/learn/coverage/coverage';
import { POSITIVE } from '@/server/learn/task';
import { Knowledge } from '@/server/logic/knowledge';
import { holds } from '@/server/logic/solve';
import { writeAtom } from '@/server/logic/syntax/atoms';
import { readClause, readGoal } from '@/server/logic/syntax/read';
import { getArguments, compound } from '@/server/logic/term';
import { cpuSeconds } from '../support/measure';
import { benchPath, runPeer, scratchFolder } from '../support/peers';
import { figure, printTable, type BenchmarkTarget } from '../support/report';
import { millionFacts } from './data';
import { leastCpuSeconds, RUNS } from './timing';

const RULE =
  'rule(Person) :- holds(Person, Account), kept_at(Account, Branch), region(Branch, r3).';
/** Makes both systems index every argument. */
const INDEX = [
  'example(p1)',
  'holds(p1, _)',
  'holds(_, a1)',
  'kept_at(a1, _)',
  'kept_at(_, b1)',
  'region(b1, _)',
  'region(_, r1)',
]
  .map((goal) => `ignore(${goal})`)
  .join(', ');

function measureOurs(file: string) {
  let knowledge = Knowledge.empty();
  const loading = cpuSeconds(() => {
    knowledge = knowledge.withText(readFileSync(file, 'utf8'), file);
    holds(knowledge, readGoal(INDEX));
  });
  const megabytes = process.resourceUsage().maxRSS / 1024;

  const examples = Array.from(knowledge.clauses('example/1'), ({ head }) => ({
    instance: compound('rule', getArguments(head)),
    label: POSITIVE,
  }));
  const whole = new Coverage({ knowledge, target: 'rule/1', examples, bias: NO_BIAS, theory: [] });
  let covered = 0;
  // A fresh one for each run, because it remembers what it has covered.
  const fresh = Array.from({ length: RUNS }, () => whole.restrictedTo(whole.all));
  const [covering = 0] = leastCpuSeconds([
    () => (covered = fresh.pop()!.covers(readClause(RULE)).count()),
  ]);
  return { loading, megabytes, covered, covering };
}

function measurePeer(file: string) {
  const goal = `facts(${writeAtom(file)}, ${RUNS})`;
  const output = runPeer('swipl', ['-q', '-g', goal, '-t', 'halt', benchPath('engine/peer.pl')]);
  const [covered = 0, loading = 0, covering = 0] = output.split(' ').map(Number);
  return { covered, loading, covering };
}

/** Runs before anything else, so that the process's peak memory is that of making and loading the file. */
export function facts(withPeer: boolean): BenchmarkTarget[] {
  const file = join(scratchFolder(), 'million.pl');
  writeFileSync(file, `${millionFacts()}${RULE}\nindex :- ${INDEX}.\n`);
  const ours = measureOurs(file);
  const peer = withPeer ? measurePeer(file) : undefined;
  if (peer && peer.covered !== ours.covered) {
    throw new Error(
      `The clause covers ${ours.covered} examples here, and ${peer.covered} in SWI-Prolog.`,
    );
  }
  printTable(
    ['A million facts', 'Precedent, s', 'SWI, s'],
    [
      ['Loading and indexing', figure(ours.loading), figure(peer?.loading)],
      ['Coverage of 100,000 examples', figure(ours.covering), figure(peer?.covering)],
    ],
  );
  return [
    {
      measure: 'Loading and indexing, against SWI-Prolog',
      value: peer && peer.loading / ours.loading,
      unit: 'x',
      atLeast: 2,
    },
    { measure: 'Peak memory while loading', value: ours.megabytes, unit: ' MB', atMost: 1000 },
    {
      measure: 'Coverage of a three-literal clause, against SWI-Prolog',
      value: peer && peer.covering / ours.covering,
      unit: 'x',
      atLeast: 10,
    },
  ];
}
