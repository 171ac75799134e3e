/** npm run bench -- runtime: the CPU of one decision in the exported JavaScript, beside GoRules' ZEN engine. */
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { ZenEngine } from '@gorules/zen-engine';
import { buildSync } from 'esbuild';
import { RUNTIME } from '@/scripts/bundles.js';
import { seededRandom } from '@/server/learn/random';
import type { ReleaseDecision } from '@/server/runtime/open-release';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { MemoryWorkspace } from '@/server/workspace/memory';
import { catalogue } from '@/server/workspace/registry';
import { exportRelease } from '@/server/workspace/review/exports/export-release';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { admitMember } from '@/server/workspace/team/members/commands';
import { createWorkspace } from '@/server/workspace/team/settings/commands';
import { benchPath } from '../support/peers';
import { figure, printTable, reportTargets } from '../support/report';

const TABLE_SIZES = [10, 50];
const CASES = 4000;
const ROUNDS = 4;
const CLASSES = ['check', 'refuse', 'pay'];

const random = seededRandom(1);
const pick = (count: number) => Math.floor(random() * count);

const makeValues = () => ({
  amount: pick(1e6) / 100,
  age: 18 + pick(60),
  rate: pick(1000) / 1000,
  kind: `kind${pick(7)}`,
  region: `region${pick(5)}`,
  receipt: pick(2) ? 'yes' : 'no',
});
type Values = ReturnType<typeof makeValues>;

/** Each rule has three conditions. The last row of a table is its default. */
function makeRules(size: number) {
  const rules = Array.from({ length: size - 1 }, (_, at) => {
    const [values, sign] = [makeValues(), pick(2) ? '>' : '<'];
    const number = (['amount', 'age', 'rate'] as const)[pick(3)]!;
    const categories = (['kind', 'region', 'receipt'] as const).toSpliced(pick(3), 1);
    const goals = categories.map((name) => `${name}(C, ${values[name]})`);
    const cells = categories.map((name) => [name, `"${values[name]}"`] as const);
    return {
      outcome: CLASSES[at % 2]!,
      clause: `route(C, ${CLASSES[at % 2]}) :- ${number}(C, N), N ${sign} ${values[number]}, ${goals.join(', ')}.`,
      cells: { ...Object.fromEntries(cells), [number]: `${sign} ${values[number]}` },
    };
  });
  return [...rules, { outcome: 'pay', clause: 'route(_, pay).', cells: {} }];
}
type Rules = ReturnType<typeof makeRules>;

/** The module is made and loaded as a user's would be: from an import, a release and an export. */
async function exportModule(rules: Rules, runtime: string) {
  const [owner, reviewer] = [randomUUID(), randomUUID()];
  const workspace = new MemoryWorkspace(catalogue, randomUUID(), () => new Date().toISOString());
  await workspace.run(owner, createWorkspace, { name: 'Bench' });
  await workspace.run(null, admitMember, { member: reviewer, role: 'reviewer', by: 'owner' });
  const rows = Array.from({ length: 300 }, (_, row) => [
    `c${row}`,
    ...Object.values(makeValues()),
    CLASSES[row % 3],
  ]);
  const table = [['id', ...Object.keys(makeValues()), 'route'], ...rows].join('\n');
  await importFiles(workspace, owner, { 'claims.csv': table }, { label: 'route' });
  const [proposal] = await workspace.run(owner, openProposal, {
    concept: 'route/2',
    title: 'Routes',
    description: '',
    change: { kind: 'edit', add: rules.map(({ clause }) => clause), retire: [] },
    origin: { kind: 'written' },
  });
  await approveAndPromote(workspace, reviewer, proposal!.position);
  const text = await workspace.compute(exportRelease, { release: 1, format: 'js', runtime });
  const file = benchPath(`../node_modules/.cache/bench/release-of-${rules.length}.mjs`);
  writeFileSync(file, text);
  const module = (await import(pathToFileURL(file).href)) as {
    decide: (concept: string, values: Values) => ReleaseDecision;
  };
  return { decide: module.decide, bytes: Buffer.byteLength(text) };
}

function makeZenDecision(rules: Rules) {
  const names = Object.keys(makeValues());
  const content = {
    hitPolicy: 'first',
    inputs: names.map((name) => ({ id: name, name, field: name })),
    outputs: [{ id: 'outcome', name: 'outcome', field: 'outcome' }],
    rules: rules.map(({ cells, outcome }, at) => ({
      _id: `rule${at}`,
      ...Object.fromEntries(names.map((name) => [name, ''])),
      ...cells,
      outcome: `"${outcome}"`,
    })),
  };
  return new ZenEngine().createDecision({
    nodes: [
      { id: 'in', name: 'in', type: 'inputNode' },
      { id: 'table', name: 'table', type: 'decisionTableNode', content },
      { id: 'out', name: 'out', type: 'outputNode' },
    ],
    edges: [
      { id: 'a', sourceId: 'in', targetId: 'table' },
      { id: 'b', sourceId: 'table', targetId: 'out' },
    ],
  });
}

/** Microseconds of CPU for each case, in all of the process's threads. */
async function measureCpu(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / CASES;
}

async function compare(size: number, runtime: string) {
  const rules = makeRules(size);
  const { decide, bytes } = await exportModule(rules, runtime);
  const zen = makeZenDecision(rules);
  const cases = Array.from({ length: CASES }, makeValues);
  const askZen = async (values: Values) =>
    ((await zen.evaluate(values)).result as { outcome: string }).outcome;
  for (const values of cases) {
    const { outcome, reasons } = decide('route', values);
    if (outcome !== (await askZen(values)) || reasons.length === 0)
      throw new Error(`The two differ on ${JSON.stringify(values)}.`);
  }
  const best = { ours: Infinity, zen: Infinity };
  const oneByOne = async () => {
    for (const values of cases) await askZen(values);
  };
  const hundredAtOnce = async () => {
    for (let at = 0; at < CASES; at += 100)
      await Promise.all(cases.slice(at, at + 100).map(askZen));
  };
  // The two take turns, and ZEN is given whichever way of calling it is cheaper.
  for (let round = 0; round < ROUNDS; round++) {
    best.ours = Math.min(
      best.ours,
      await measureCpu(() => cases.forEach((one) => decide('route', one))),
    );
    best.zen = Math.min(best.zen, await measureCpu(oneByOne), await measureCpu(hundredAtOnce));
  }
  return { size, bytes, ...best };
}

export async function run(): Promise<void> {
  const options = { ...RUNTIME, absWorkingDir: benchPath('..'), write: false };
  const runtime = buildSync(options).outputFiles![0]!.text;
  const results = [];
  for (const size of TABLE_SIZES) results.push(await compare(size, runtime));
  printTable(
    ['Rules', 'Exported JavaScript, with reasons', 'ZEN, without', 'File'],
    results.map(({ size, ours, zen, bytes }) => [
      size,
      figure(ours, ' µs'),
      figure(zen, ' µs'),
      figure(bytes / 1000, ' kB'),
    ]),
  );
  reportTargets(
    results.flatMap(({ size, ours, zen, bytes }) => [
      {
        measure: `CPU for each case against ZEN, ${size} rules`,
        value: ours / zen,
        unit: 'x',
        atMost: 0.5,
      },
      { measure: `Size of the file, ${size} rules`, value: bytes / 1000, unit: ' kB', atMost: 300 },
    ]),
  );
}
