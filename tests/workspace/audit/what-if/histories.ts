/**
 * Random histories of labelling, as lists of what people did. A history can be played on a new
 * workspace with some of its steps left out. That uses only the commands that people use, and none
 * of what-if's own code, so it is an independent oracle.
 */
import { randomBelow, seededRandom } from '@/server/learn/random';
import { answerInBulk, undoBulkAnswer } from '@/server/workspace/cases/bulk-answers';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { renameClass, splitClass } from '@/server/workspace/labelling/classes/commands';
import { loadConcept } from '@/server/workspace/data/concepts/concepts';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { adjudicate } from '@/server/workspace/labelling/labels/adjudication';
import { classify, retractClassification } from '@/server/workspace/labelling/labels/commands';
import { findAnswer } from '@/server/workspace/labelling/labels/instance';
import {
  instanceId,
  instanceKey,
  instances,
  loadInstances,
} from '@/server/workspace/labelling/labels/instances';
import { explainClassification } from '@/server/workspace/labelling/reasons/commands';
import { memoryWorkspace } from '@/tests/support/workspace';

const CASES = 30;
const LATER_STEPS = 50;
const ANSWERERS = ['ann', 'bob', 'cat', 'rex'];
const REVIEWERS = ['rex', 'ria'];

export function makeHistory(seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[randomBelow(random, items.length)];
  const some = (items, share) => items.filter(() => random() < share);
  const classes = seed % 2 ? ['yes', 'no'] : ['low', 'mid', 'high'];
  const rows = Array.from({ length: CASES }, (_, at) => ({
    id: `c${at}`,
    // The learner prefers round limits. None lies at a true one, so a neighbour's label can move it.
    amount: 121 + 10 * at + randomBelow(random, 8),
    kind: pick(['meal', 'hotel']),
  }));
  // Renames, merges and splits change what each of the original classes is called.
  const names = [...classes];
  const truth = (row) => names[Math.floor((rows.indexOf(row) * classes.length) / CASES)];
  const answer = (row) => (random() < 0.88 ? truth(row) : pick(names));
  const byId = (chosen, value) => Object.fromEntries(chosen.map((row) => [row.id, value(row)]));
  const workflow = () => ({
    kind: 'workflow',
    overlap: pick([1, 2, 2, 3, 3]),
    policy: pick(['unanimous', 'majority', 'majority']),
  });
  // The cases beside a limit get most of the attention. Their answers are thus amended, disputed and
  // taken back, and their labels decide where the learner puts the limit.
  const busy = (classes.length === 2 ? [13, 14, 15, 16] : [9, 10, 19, 20]).map((at) => rows[at]);
  const target = () => pick(random() < 0.6 ? busy : rows);

  const anchors = [0, 1, 12, 17, 28, 29].map((at) => rows[at]);
  const steps = [
    { kind: 'import', rows, labels: { ...byId(some(rows, 0.2), answer), ...byId(anchors, truth) } },
    workflow(),
  ];
  function changeClass() {
    const [from, fresh, other] = [pick(names), `class${steps.length}`, pick(names)];
    if (random() < 0.3) return { kind: 'split', from, into: [from, fresh] };
    const to = other !== from && new Set(names).size > 2 ? other : fresh;
    for (const [at, name] of names.entries()) if (name === from) names[at] = to;
    return { kind: 'rename', from, to };
  }
  const makers = [
    [
      50,
      (row) => ({
        kind: 'answer',
        by: pick(ANSWERERS),
        id: row.id,
        answer: random() < 0.07 ? '?' : answer(row),
      }),
    ],
    [8, (row) => ({ kind: 'retract', by: pick(ANSWERERS), id: row.id })],
    [
      10,
      (row) => ({
        kind: 'explain',
        by: pick(ANSWERERS),
        id: row.id,
        column: pick(['amount', 'kind']),
      }),
    ],
    [
      6,
      (row) => ({
        kind: 'adjudicate',
        by: pick(REVIEWERS),
        id: row.id,
        label: answer(row),
        gold: random() < 0.3,
      }),
    ],
    [
      4,
      (row) => ({ kind: 'adjudicate', by: pick(REVIEWERS), id: row.id, label: null, gold: false }),
    ],
    [
      4,
      (row) => ({
        kind: 'bulk',
        by: 'rex',
        ids: [...new Set([row, target(), target()].map(({ id }) => id))],
        answer: answer(row),
      }),
    ],
    [4, () => ({ kind: 'undo', by: 'rex', bulk: steps.findLast(({ kind }) => kind === 'bulk') })],
    [3, workflow],
    [classes.length > 2 ? 4 : 0, changeClass],
    [
      2,
      () => {
        const kept = some(rows, 0.95);
        return { kind: 'import', rows: kept, labels: byId(some(kept, 0.25), answer) };
      },
    ],
    [
      1,
      () => ({
        kind: 'survey',
        rows,
        answers: { Una: byId(some(rows, 0.4), answer), Vic: byId(some(rows, 0.4), answer) },
      }),
    ],
  ].flatMap(([weight, make]) => Array(weight).fill(make));
  // First most cases get all the answers that they need, and then anything may happen.
  for (const row of some(rows, 0.9)) {
    const first = randomBelow(random, ANSWERERS.length);
    for (let turn = 0; turn < steps[1].overlap; turn++) {
      const by = ANSWERERS[(first + turn) % ANSWERERS.length];
      steps.push({ kind: 'answer', by, id: row.id, answer: answer(row) });
    }
  }
  for (let step = 0; step < LATER_STEPS; step++) steps.push(pick(makers)(target()));
  return { steps, classes, pick, busy: busy.map(({ id }) => id) };
}

const writeCsv = (rows, columns) =>
  [
    ['id', 'amount', 'kind', ...Object.keys(columns)],
    ...rows.map(({ id, amount, kind }) => [
      id,
      amount,
      kind,
      ...Object.values(columns).map((cells) => cells[id] ?? ''),
    ]),
  ].join('\n');

/** Plays steps on a new workspace. `recorded` gets the events of each, by the step that it is a version of. */
export async function play(steps, classes) {
  const team = await memoryWorkspace();
  const { workspace, owner, join } = team;
  const people = {};
  for (const name of new Set([...ANSWERERS, ...REVIEWERS]))
    people[name] = await join(REVIEWERS.includes(name) ? 'reviewer' : 'annotator');
  const concept = classes.length === 2 ? 'grade/1' : 'grade/2';
  const scope = { concept, inquiry: null };
  const name = (id) => ({ ...scope, instance: instanceId(`grade(${id})`) });
  const load = (id) => workspace.get(instances, instanceKey(scope, name(id).instance));
  const recorded = new Map();

  async function upload(rows, columns, choices) {
    const [stored] = await listStoredSources(workspace);
    const files = { 'claims.csv': writeCsv(rows, columns) };
    await importFiles(workspace, owner, files, { source: stored?.id, ...choices });
  }
  const hasAny = (cells) => Object.keys(cells).length > 0;
  const act = {
    rename: ({ from, to }) => workspace.run(owner, renameClass, { concept, from, to }),
    split: ({ from, into }) => workspace.run(owner, splitClass, { concept, from, into }),
    import: ({ rows, labels }) =>
      upload(rows, hasAny(labels) ? { grade: labels } : {}, {
        label: hasAny(labels) ? 'grade' : null,
      }),
    survey: ({ rows, answers }) =>
      Object.values(answers).some(hasAny)
        ? upload(rows, answers, { label: null, answers: { annotators: Object.keys(answers) } })
        : upload(rows, {}, { label: null }),
    workflow: ({ overlap, policy }) =>
      workspace.run(owner, setWorkflow, { concept, overlap, policy }),
    answer: ({ by, id, answer }) => workspace.run(people[by], classify, { ...name(id), answer }),
    retract: ({ by, id }) => workspace.run(people[by], retractClassification, name(id)),
    explain: async ({ by, id, column }) =>
      findAnswer(await load(id), people[by]) &&
      workspace.run(people[by], explainClassification, { ...name(id), reasons: [{ column }] }),
    adjudicate: ({ by, id, label, gold }) =>
      workspace.run(people[by], adjudicate, { ...name(id), label, gold }),
    bulk: ({ by, ids, answer }) =>
      workspace.run(people[by], answerInBulk, {
        concept,
        answer,
        instances: ids.map((id) => name(id).instance),
      }),
    undo: ({ by, bulk }) =>
      recorded.get(bulk)?.[0] &&
      workspace.run(people[by], undoBulkAnswer, { concept, bulk: recorded.get(bulk)[0].position }),
  };
  for (const step of steps) {
    const before = workspace.position;
    await act[step.kind](step);
    recorded.set(
      step.original ?? step,
      workspace.sealed.slice(before).map(({ event }) => event),
    );
  }
  return { ...team, people, concept, scope, recorded, name };
}

/** The steps without the reasons that were given for the omitted ones. */
export function dropSteps(steps, omits) {
  const standing = new Map();
  const beforeBulk = new Map();
  return steps.filter((step) => {
    const key = (id) => `${step.by} ${id}`;
    if (step.kind === 'answer') standing.set(key(step.id), step);
    if (step.kind === 'retract') standing.delete(key(step.id));
    if (step.kind === 'bulk') {
      beforeBulk.set(step, new Map(standing));
      for (const id of step.ids) standing.set(key(id), step);
    }
    for (const id of step.kind === 'undo' ? step.bulk.ids : []) {
      if (standing.get(key(id)) === step.bulk)
        standing.set(key(id), beforeBulk.get(step.bulk).get(key(id)));
    }
    return !omits(step.kind === 'explain' ? standing.get(key(step.id)) : step);
  });
}

/**
 * A case that had its answers in the real history, and now waits for one that will never come, is
 * settled on the rest. Here the votes are counted afresh, and the owner records the result.
 */
export async function settleShortCases(replay, real) {
  const { workflow } = await loadConcept(replay.workspace, replay.concept);
  const realCases = await loadInstances(real.workspace, real.scope);
  let settled = 0;
  for (const { id, label, disputed, answers } of await loadInstances(
    replay.workspace,
    replay.scope,
  )) {
    const was = realCases.find((one) => one.id === id);
    const wasAgreed = was.label !== null && !was.adjudication && !was.imported;
    const hadEnough = was.answers.length >= workflow.overlap || wasAgreed;
    if (label !== null || disputed || !hadEnough || answers.length >= was.answers.length) continue;
    const needed =
      workflow.policy === 'majority' ? Math.floor(answers.length / 2) + 1 : answers.length;
    const winner = answers.find(
      ({ answer }) =>
        answer !== '?' && answers.filter((one) => one.answer === answer).length >= needed,
    );
    if (!winner) continue;
    await replay.workspace.run(replay.owner, adjudicate, {
      ...replay.scope,
      instance: id,
      label: winner.answer,
    });
    settled++;
  }
  return settled;
}
