/** Simulated members do everything that can be recorded. A test checks that no event is missing. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { startWorker } from '@/server/jobs/worker';
import { append } from '@/server/store/append';
import type { Database } from '@/server/store/database';
import { saveUpload } from '@/server/store/uploads';
import { createContent } from '@/server/workspace/core/content';
import type { ImportChoices } from '@/server/workspace/data/tables/choices';
import { requestImport } from '@/server/workspace/labelling/imports/commands';
import { buildSubmission } from '@/server/workspace/labelling/imports/script';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { type Api, createApiCaller } from '@/tests/support/caller';
import { addMember, addPerson, type TestPerson } from '@/tests/support/people';
import { changeClasses, importTickBoxes } from './classes';
import { releaseTable } from './decision-table';
import { endAcceptedChange } from './flags';
import { tellOthers } from './notices';
import { eraseContent } from './erasure';
import { giveReasons } from './reasons';
import { archiveAndRestore } from './archiving';

const concept = 'payable/1';
const RULE = 'payable(Claim) :- amount(Claim, Amount), Amount =< 100.';
const AMOUNTS = [20, 45, 150, 80, 400, 60, 220, 30, 310, 95, 70, 500, 15, 260, 55, 180, 35, 640];

function table(amounts: readonly number[], labelled: number): string {
  const label = (amount: number, at: number) =>
    at >= labelled ? '' : amount <= 100 ? 'yes' : 'no';
  const rows = amounts.map((amount, at) => `c${at};${amount},00;Zürich;${label(amount, at)}`);
  return ['Claim;Amount;City;Payable', ...rows].join('\n');
}

async function jobsDone({ pool }: Database): Promise<void> {
  while ((await pool.query('SELECT FROM graphile_worker.jobs')).rowCount) await sleep(100);
}

async function induce(database: Database, api: Api): Promise<string> {
  const { id: workspace } = await api.workspaces.createExample({
    example: 'family',
    withHistory: true,
  });
  const { id: query } = await api.queries.ask({
    workspace,
    goal: 'related(christopher, christine)',
  });
  const solution = { workspace, query, solution: 1 };
  await api.queries.judge({ ...solution, accepted: false });
  await api.queries.withdraw(solution);
  await api.queries.judge({ ...solution, accepted: true });
  const rejection = await api.queries.judge({ ...solution, solution: 2, accepted: false });
  const inquiry = { workspace, inquiry: (await api.induction.start(solution)).id };
  await jobsDone(database);
  const asked = async () => (await api.induction.state(inquiry)).question;
  for (let question = await asked(); question; question = await asked()) {
    await api.induction.skip({ ...inquiry, instance: question.id });
    await jobsDone(database);
  }
  await api.induction.resume(inquiry);
  await api.induction.weigh({ ...inquiry, verdict: rejection.position!, counts: false });
  await jobsDone(database);
  await api.inquiries.close(inquiry);
  await api.knowledge.changeSentence({
    workspace,
    predicate: 'related/2',
    template: { variables: ['One', 'Other'], text: 'One is kin to Other' },
  });
  return workspace;
}

async function classify(database: Database, workspace: string, owner: Api, member: TestPerson) {
  const annotator = createApiCaller(database, member);
  async function upload(text: string, source?: number, more: Partial<ImportChoices> = {}) {
    const content = createContent(text);
    await saveUpload(database, workspace, content);
    const files = [{ name: 'claims.csv', hash: content.hash }];
    await owner.imports.start({
      workspace,
      choices: { files, source, label: 'Payable', concept: 'payable', ...more },
    });
    await jobsDone(database);
  }
  const scope = { workspace, concept, inquiry: null };
  const claim = (number: number) => ({ ...scope, instance: instanceId(`payable(c${number})`) });
  await upload(table(AMOUNTS, 10));
  await owner.concepts.setGuidelines({ ...scope, guidelines: 'Up to 100 is payable.' });
  await owner.concepts.setWorkflow({ ...scope, overlap: 2, queue: 'assigned' });
  await owner.concepts.assign({ ...scope, members: [member.id], count: 2 });
  await owner.concepts.unassign({ ...scope, member: member.id });
  await annotator.labels.answer({ ...claim(12), answer: 'no', note: 'A slip.' });
  await owner.labels.answer({ ...claim(12), answer: 'yes' });
  await owner.labels.adjudicate({ ...claim(12), label: 'yes' });
  await annotator.labels.answer({ ...claim(13), answer: 'no' });
  await annotator.labels.retract(claim(13));
  await annotator.labels.next(scope);
  const { bulk } = await owner.cases.answerInBulk({
    workspace,
    concept,
    where: ['amount:above:600'],
    answer: 'no',
  });
  await owner.cases.undoBulkAnswer({ workspace, concept, bulk: bulk! });
  await owner.cases.sendToQueue({ workspace, concept, only: [claim(15).instance] });
  await owner.cases.saveView({
    workspace,
    concept,
    name: 'Large claims',
    where: ['amount:above:100'],
  });
  await owner.cases.removeView({ workspace, concept, name: 'Large claims' });
  for (const blind of [false, true]) await owner.cases.setBlindness({ workspace, concept, blind });
  const [imported] = await owner.imports.tables({ workspace });
  await upload(table(AMOUNTS.with(12, 16).slice(0, -1), 11), imported!.source);
  const answers = 'Claim,Simulated A,Simulated B\nc14,yes,yes\nc15,no,yes\n';
  await upload(answers, imported!.source, { answers: {}, label: null });
  const change = { name: 'City', type: 'text' } as const;
  await owner.imports.changeColumn({
    workspace,
    source: imported!.source,
    table: 'claims',
    change,
  });
  await giveReasons(annotator, claim(12));
  await owner.concepts.supervise(scope);
  await owner.guidance.set({ ...scope, on: true });
  await owner.concepts.declare({ workspace, concept: 'risk/2', classes: ['low', 'high'] });
  await owner.concepts.addClass({ workspace, concept: 'risk/2', name: 'grave' });
  return claim;
}

async function review(workspace: string, author: Api, reviewer: Api): Promise<void> {
  const edit = (rule: string) => ({ kind: 'edit' as const, add: [rule], retire: [] });
  async function propose(title: string, rule: string) {
    const { id } = await author.review.propose({ workspace, concept, title, change: edit(rule) });
    return { workspace, proposal: id, revision: 1, release: 0 };
  }
  await author.review.withdraw(await propose('Any claim', 'payable(Claim) :- amount(Claim, _).'));
  await reviewer.review.reject(await propose('By city', 'payable(Claim) :- city(Claim, _).'));
  const first = await propose('Small claims', RULE.replace('100', '200'));
  const { position } = await reviewer.review.comment({ ...first, text: 'Why 200?' });
  await reviewer.review.requestChanges({ ...first, text: 'The limit is 100.' });
  await reviewer.review.revise({ ...first, change: edit(RULE) });
  const second = { ...first, revision: 2 };
  await author.review.accept(second);
  await author.review.resolve({ ...second, thread: position!, resolved: true });
  await reviewer.review.approve(second);
  await reviewer.review.promote(second);

  const test = { workspace, concept, id: 'c0', expected: 'yes' };
  await reviewer.rules.removeTest({
    ...test,
    test: (await reviewer.rules.saveTest(test)).position!,
  });
  await reviewer.rules.saveTest(test);
  const { decisions } = await reviewer.decisions.decide({
    workspace,
    concept,
    cases: [{ values: { amount: 101 } }],
  });
  await reviewer.decisions.challenge({
    workspace,
    decision: decisions[0]!.id!,
    note: 'It is close.',
  });
  await reviewer.monitoring.setSpotChecks({ workspace, concept, share: 1 });
  const base64 = Buffer.from('id,amount,True outcome\nlate,50,yes\n').toString('base64');
  await reviewer.decisions.decideTable({ workspace, concept, name: 'late.csv', base64 });
}

async function calculate(workspace: string, owner: Api) {
  const source = (await owner.imports.tables({ workspace }))[0]!.source;
  const add = (name: string) =>
    owner.calculatedColumns.add({ workspace, source, name, formula: 'Amount * 2' });
  const [kept, spare] = [await add('Doubled'), await add('Spare')];
  await owner.calculatedColumns.change({
    workspace,
    column: kept.column,
    formula: 'Amount + Amount',
  });
  await owner.calculatedColumns.remove({ workspace, column: spare.column });
}

export async function liveThrough(database: Database) {
  const worker = startWorker(database);
  const person = await addPerson(database, 'Simulated owner', true);
  const owner = createApiCaller(database, person);
  const family = await induce(database, owner);
  const { id: cups } = await owner.workspaces.createExample({
    example: 'explanations',
    withHistory: true,
  });

  const { id: workspace } = await owner.workspaces.create({ name: 'Claims' });
  const member = await addMember(database, workspace, 'auditor', 'Simulated annotator');
  const annotator = createApiCaller(database, member);
  await owner.settings.rename({ workspace, name: 'Generated claims' });
  await owner.settings.changeRole({ workspace, member: member.id, role: 'annotator' });
  await owner.settings.invite({ workspace, role: 'reviewer' });
  await owner.history.markSeen({ workspace, position: 2 });
  const { source } = await owner.knowledge.save({ workspace, name: 'spare.pl', text: 'spare(1).' });
  await owner.knowledge.markReference({ workspace, source, isReference: true });
  await owner.knowledge.remove({ workspace, source });
  const claim = await classify(database, workspace, owner, member);
  await tellOthers(workspace, annotator, owner);
  await review(workspace, annotator, owner);

  for (const label of ['no', 'yes', 'no']) {
    await owner.labels.adjudicate({ ...claim(0), label });
    await jobsDone(database);
  }
  const [flag] = await owner.provenance.flags({ workspace });
  await owner.provenance.confirm({ workspace, ...flag! });
  await endAcceptedChange(owner, claim(0), () => jobsDone(database));
  await owner.settings.removeMember({ workspace, member: member.id });

  const { concepts: inForce } = await owner.rules.base({ workspace });
  await owner.rules.lock({ workspace, rule: inForce[0]!.rules[0]!.id, locked: true });
  await calculate(workspace, owner);
  await changeClasses(workspace, owner);
  await releaseTable(workspace, owner);
  await importTickBoxes(database, workspace, owner);
  await owner.learning.setWishes({ workspace, concept, costs: [{ actual: 'no', cost: 2 }] });
  await owner.learning.start({ workspace, concept, folds: 2 });
  await owner.learning.start({ workspace, concept, method: 'focl', folds: 0 });
  // It fails, as there are no basic rules to explain a case with.
  await owner.learning.start({ workspace, concept, method: 'ebl', folds: 0 });
  const unreadable = { ...buildSubmission({ 'empty.csv': '' }), kind: 'table' as const };
  await append(database, workspace, {
    command: requestImport,
    input: unreadable,
    actor: person.id,
    id: randomUUID(),
  });
  await jobsDone(database);
  await eraseContent(database, workspace, owner);
  await jobsDone(database);
  await worker.stop();
  await archiveAndRestore(workspace, owner);

  // With no worker, one job is cancelled and another stays in the queue.
  const { id: inquiry } = await owner.learning.start({ workspace, concept, folds: 0 });
  await owner.learning.cancel({ workspace, inquiry });
  await owner.learning.again({ workspace, inquiry });
  return {
    owner: person,
    workspaces: { family, cups, claims: workspace },
    waiting: { workspace, inquiry },
  };
}
