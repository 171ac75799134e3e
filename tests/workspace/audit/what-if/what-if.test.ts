import { describe, expect, it } from 'vitest';
import { Phrasebook } from '@/server/model/wording/phrasebook';
import { plainRule } from '@/server/model/wording/sentence';
import { compileDecisionDossier } from '@/server/workspace/audit/dossier/decision';
import { compileReleaseDossier } from '@/server/workspace/audit/dossier/release';
import { findDependents } from '@/server/workspace/audit/provenance/dependents';
import { openFlags } from '@/server/workspace/audit/provenance/flags';
import { readMeaning, saySame } from '@/server/workspace/audit/provenance/meaning';
import { exportProvenance, traceRule } from '@/server/workspace/audit/provenance/trace';
import { watchEvidence } from '@/server/workspace/audit/provenance/watch';
import { compareRules } from '@/server/workspace/audit/what-if/compare';
import { setWorkflow } from '@/server/workspace/data/concepts/commands';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { decideCases } from '@/server/workspace/decisions/deciding/decide';
import { recordDecisions } from '@/server/workspace/decisions/deciding/record';
import { eraseCases, prepareErasure } from '@/server/workspace/erasure/commands';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { renameClass } from '@/server/workspace/labelling/classes/commands';
import { loadInstances } from '@/server/workspace/labelling/labels/instances';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { reviseProposal } from '@/server/workspace/review/proposals/authoring';
import { loadProposal } from '@/server/workspace/review/proposals/proposals';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { AMOUNTS, importClaims } from '../support';
import { makeHistory, play } from './histories';

const limit = (amount, more = '') => `approved(C) :- amount(C, A), A =< ${amount}${more}.`;
const tell = ({ rows }) =>
  rows.map(({ status, rule, released }) => [
    status,
    plainRule(rule).replace(/.* if /, ''),
    released,
  ]);

describe('an answer that kept a case out', () => {
  async function dispute() {
    const team = await importClaims();
    const [answer] = await team.answer('c539', 'no');
    await team.promote(team.learn());
    return { ...team, event: answer.position };
  }

  it('is in the trace, and without it the learner finds another limit', async () => {
    const { workspace, annotator, viewer, event } = await dispute();
    const trace = await workspace.compute(traceRule, { rule: 1, viewer });
    expect(trace.nodes).toContainEqual(
      expect.objectContaining({ title: '1 answer that kept a case out', by: annotator }),
    );
    expect(trace.timeline.map(({ position }) => position)).toContain(event);
    for (const without of [{ member: annotator }, { event }]) {
      const result = await workspace.compute(relearnWithout, { rule: 1, without });
      expect(tell(result)).toEqual([
        ['retired', 'amount is at most 500', 1],
        ['added', 'amount is at most 550', null],
      ]);
      expect(result).toMatchObject({
        omitted: 1,
        labels: { changed: 1, items: [{ name: 'c539', before: null, after: 'yes' }] },
        cases: { tried: 40, changed: 1, items: [{ name: 'c539', before: 'no', after: 'yes' }] },
      });
    }
  });

  it('is found from its case and its member, and flags the rule when it is taken back', async () => {
    const { workspace, annotator, named } = await dispute();
    expect(await workspace.compute(findDependents, named('c539'))).toMatchObject([
      { id: 1, how: 'It was learned without this case, because the answers to it disagreed.' },
    ]);
    expect(await workspace.compute(findDependents, { member: annotator })).toMatchObject([
      { id: 1, how: 'They gave 1 answer that kept a case out.' },
    ]);
    await workspace.run(annotator, retractClassification, named('c539'));
    expect((await openFlags(workspace))[0].reasons).toEqual([
      expect.stringMatching(/c539.* was left out .* now has a label/),
    ]);
  });
});

describe('what-if', () => {
  it('settles a case on the answers that remain, and says so', async () => {
    const { workspace, owner, join, concept, answer, learn, promote } = await importClaims({
      hasLabels: false,
    });
    await workspace.run(owner, setWorkflow, { concept, overlap: 3, policy: 'majority' });
    const members = [await join('annotator'), await join('annotator'), await join('annotator')];
    for (const member of members)
      for (const amount of AMOUNTS)
        await answer(`c${amount}`, amount <= 539 ? 'yes' : 'no', {}, member);
    await promote(learn());
    const result = await workspace.compute(relearnWithout, {
      rule: 1,
      without: { member: members[0] },
    });
    expect(tell(result)).toEqual([['kept', 'amount is at most 550', 1]]);
    expect(result).toMatchObject({
      omitted: 40,
      settledOnFewer: 40,
      labels: { changed: 0 },
      cases: { changed: 0 },
    });
  });

  it('counts a label that a later file only repeated', async () => {
    const { workspace, annotator, answer, update, learn, promote } = await importClaims({
      hasLabels: false,
    });
    for (const amount of AMOUNTS) await answer(`c${amount}`, amount <= 539 ? 'yes' : 'no');
    const rows = AMOUNTS.map(
      (amount, at) =>
        `c${amount},${amount},${at % 2 ? 'meal' : 'hotel'},${amount <= 539 ? 'yes' : 'no'}`,
    );
    await update(
      { 'claims.csv': ['id,amount,kind,approved', ...rows].join('\n') },
      { label: 'approved' },
    );
    await promote(learn());
    const result = await workspace.compute(relearnWithout, {
      rule: 1,
      without: { member: annotator },
    });
    expect(result).toMatchObject({
      omitted: 40,
      labels: { changed: 0 },
      rows: [{ status: 'kept' }],
    });
  });

  it('takes rules with their conditions in another order to be the same, and names the released ones', async () => {
    const { workspace, propose, promote } = await importClaims();
    const rules = [
      limit(539, ', kind(C, meal)'),
      'approved(C) :- kind(C, hotel), amount(C, A), A >= 20, A =< 99.',
    ];
    const reordered = [
      'approved(X) :- amount(X, B), B =< 99, B >= 20, kind(X, hotel).',
      'approved(X) :- kind(X, meal), amount(X, B), B =< 539.',
    ];
    const id = await propose({ add: rules });
    await promote(id);
    const rows = await compareRules(
      workspace,
      await loadPhrasebook(workspace),
      await loadProposal(workspace, id),
      { rules },
      { rules: reordered },
    );
    expect(rows.map(({ status, released }) => [status, released])).toEqual([
      ['kept', 2],
      ['kept', 1],
    ]);
  });

  it.each([
    [true, ['p(X) :- q(X, Y), r(Y).'], ['p(A) :- r(B), q(A, B).']],
    [false, ['p(X) :- q(X, Y), r(Y).'], ['p(X) :- q(X, Y), r(Z).']],
    [false, ['p(X) :- q(X, Y), \\+ r(Y).'], ['p(X) :- \\+ r(Y), q(X, Y).']],
    [false, ['p(X) :- q(X, A), A > 5.'], ['p(X) :- q(X, A), A >= 5.']],
    [false, ['p(X) :- q(X).'], ['p(X) :- q(X), throw(refer).']],
    [true, ['p(X, a) :- q(X).', 'p(X, a) :- r(X).'], ['p(X, a) :- r(X).', 'p(X, a) :- q(X).']],
    [false, ['p(X, a) :- q(X).', 'p(X, b) :- r(X).'], ['p(X, b) :- r(X).', 'p(X, a) :- q(X).']],
  ])('says %s to whether %j and %j say the same', (expected, ...sides) => {
    const [one, other] = sides.map((side) =>
      side.map((text) => readMeaning(new Phrasebook(), text)),
    );
    expect(saySame(one, other)).toBe(expected);
  });
});

describe('a rule that was edited', () => {
  async function edit() {
    const team = await importClaims();
    const { workspace, annotator, reviewer, owner, learn, propose, promote } = team;
    await team.answer('c19', 'yes');
    await promote(learn());
    const change = { kind: 'edit', add: [limit(550, ', kind(C, meal)')], retire: [1] };
    const proposal = await propose(change, 'Hotels have their own policy.', annotator);
    const revised = {
      ...change,
      add: ['approved(C) :- kind(C, meal), amount(C, A), A =< 550, \\+ amount(C, 59).'],
    };
    await workspace.run(owner, reviseProposal, {
      proposal,
      revision: 1,
      change: revised,
      reason: 'A known fraud.',
    });
    await promote(proposal);
    return { ...team, reviewer };
  }

  it('is traced through all its versions, with the origin of each condition', async () => {
    const { workspace, viewer, annotator, owner } = await edit();
    const { origins, nodes, canRelearn } = await workspace.compute(traceRule, { rule: 2, viewer });
    expect(origins.versions).toMatchObject([
      { how: 'learned', rule: 1, by: owner, inquiry: expect.any(Number) },
      { how: 'written', rule: null, by: annotator, why: 'An edit: Hotels have their own policy.' },
      { how: 'written', rule: 2, by: owner, revision: 2, why: 'A known fraud.' },
    ]);
    expect(origins.conditions.map(({ version }) => version)).toEqual([1, 0, 2]);
    expect(nodes.map(({ title }) => title)).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^Inquiry/),
        'Release 1, as rule 1',
        'Release 2',
      ]),
    );
    const ids = nodes.map(({ id }) => id);
    for (const [at, { from }] of nodes.entries())
      expect(ids.slice(0, at)).toEqual(expect.arrayContaining(from));
    expect(canRelearn).toBe(true);
    expect(
      tell(await workspace.compute(relearnWithout, { rule: 2, without: { member: annotator } })),
    ).toEqual([['kept', 'amount is at most 550', 1]]);
    expect((await workspace.compute(traceRule, { rule: 1, viewer })).successors).toEqual([2]);
    const { wasDerivedFrom } = JSON.parse(await workspace.compute(exportProvenance, { rule: 2 }));
    expect(
      Object.values(wasDerivedFrom)
        .filter((one) => one['prov:type'])
        .map((one) => one['prov:usedEntity']),
    ).toEqual(['log:rule-1', expect.stringMatching(/^log:draft/)]);
  });

  it('is told from the others that changed with it, and a new rule has no ancestor', async () => {
    const { workspace, viewer, propose, promote } = await importClaims();
    const hotel = (amount) => limit(amount, ', kind(C, hotel)');
    await promote(propose({ add: [limit(300, ', kind(C, meal)'), hotel(100)] }));
    await promote(
      propose({
        add: [hotel(200), 'approved(C) :- amount(C, 1579).', limit(400, ', kind(C, meal)')],
        retire: [1, 2],
      }),
    );
    const trace = async (rule) => (await workspace.compute(traceRule, { rule, viewer })).origins;
    expect(await trace(3)).toMatchObject({
      versions: [{ rule: 2 }, { rule: 3, isMatched: true }],
      conditions: [{ version: 1, was: 'amount is at most 100' }, { version: 0 }],
    });
    expect((await trace(4)).versions).toMatchObject([{ rule: 4 }]);
    expect((await trace(5)).versions).toMatchObject([{ rule: 1 }, { rule: 5 }]);
  });

  it('follows its row of the decision table, whatever it is most like', async () => {
    const { workspace, viewer, propose, promote } = await importClaims();
    await promote(
      propose({ add: [limit(300, ', kind(C, meal)'), limit(100, ', kind(C, hotel)')] }),
    );
    const rows = [
      { no: 'approved(C) :- amount(C, 19).' },
      { rule: 1, add: 0, rationale: 'Hotels cost more.' },
      { rule: 2 },
      { add: 1 },
    ];
    await promote(
      propose({
        add: [limit(200, ', kind(C, hotel)'), limit(310, ', kind(C, meal)')],
        retire: [1],
        rows,
      }),
    );
    const trace = async (rule) => (await workspace.compute(traceRule, { rule, viewer })).origins;
    expect((await trace(3)).versions).toMatchObject([
      { rule: 1 },
      { rule: 3, isMatched: false, rationale: 'Hotels cost more.' },
    ]);
    expect(await trace(4)).toMatchObject({
      versions: [{ rule: 2 }, { rule: 4 }],
      conditions: [{ version: 0 }, { version: 0 }, { version: 1 }],
    });
    expect((await trace(5)).versions).toMatchObject([{ rule: 5 }]);
  });

  it('keeps the ancestry of what a learner revised', async () => {
    const { workspace, viewer, propose, promote, learn } = await importClaims();
    await promote(propose({ add: [limit(300)] }, 'Our old policy.'));
    await promote(learn({ start: { kind: 'in-force' } }));
    const { origins } = await workspace.compute(traceRule, { rule: 2, viewer });
    expect(origins).toMatchObject({
      versions: [
        { rule: 1, how: 'written' },
        { rule: 2, how: 'learned' },
      ],
      conditions: [{ version: 1, was: 'amount is at most 300' }],
    });
  });
});

describe('a dossier', () => {
  it('gives the evidence as it stood, and does not pass off an earlier measure as that of edited rules', async () => {
    const { workspace, annotator, reviewer, answer, learn, propose, promote } =
      await importClaims();
    await answer('c539', 'no');
    await promote(learn({ folds: 4 }));
    await promote(propose({ add: [limit(259)], retire: [1] }, 'Less money this year.'));
    await answer('c19', 'no');

    const first = await workspace.compute(compileReleaseDossier, { release: 1 });
    expect(first).toMatchObject({
      replacedBy: 2,
      checkpoint: { position: workspace.position, hash: workspace.head.hash },
      data: {
        cases: 40,
        labelled: 39,
        imported: 39,
        disputed: 1,
        files: [{ name: 'claims.csv' }],
        columns: { used: ['amount'], unused: ['kind'] },
      },
      learning: [{ labelled: 39, keptOut: 1 }],
      agreement: { cases: 0, krippendorffAlpha: null },
      review: { approvals: [{ by: reviewer, isInvolved: false }] },
      measures: [
        { kind: 'cross-validated', isOfTheseRules: true },
        { kind: 'fit', report: { cases: 39, correct: 39, heldOut: false } },
      ],
    });
    expect(first.people).toContainEqual(
      expect.objectContaining({ id: annotator, part: 'gave 1 answer that kept a case out' }),
    );
    expect(first.cautions.join('\n')).toMatch(
      /no longer in force[^]*came in a file[^]*disagreed on 1 case/,
    );

    const second = await workspace.compute(compileReleaseDossier, { release: 2 });
    expect(second).toMatchObject({
      rules: [{ id: 2, flag: { count: 1 } }],
      changes: {
        rows: [
          { id: 1, status: 'retired' },
          { id: 2, status: 'added' },
        ],
      },
      measures: [{ isOfTheseRules: false }, { kind: 'fit', report: { cases: 39, correct: 33 } }],
    });
    expect(second.cautions.join('\n')).toMatch(
      /rule 2 has changed[^]*not been measured on any case[^]*of other rules/,
    );
  });

  it('of a decision outlasts a rollback to no rules', async () => {
    const { workspace, owner, concept, viewer, learn, propose, promote } = await importClaims();
    await promote(learn());
    const request = { concept, cases: [{ id: 'new', values: { amount: '120' } }], viewer };
    const [{ position: decision }] = await workspace.run(
      owner,
      recordDecisions,
      await workspace.compute(decideCases, request),
    );
    await promote(propose({ kind: 'rollback', release: 0 }));
    expect(await workspace.compute(compileDecisionDossier, { decision, viewer })).toMatchObject({
      caseName: 'new',
      values: { areOwn: true, sentences: [expect.stringContaining('120')] },
      asItWas: { outcome: 'yes' },
      asItIs: { outcome: null, problem: 'No rules for this question are in force any more.' },
      release: { release: { release: 1 }, use: { decisions: 1 } },
    });
    expect(await workspace.compute(compileReleaseDossier, { release: 2 })).toMatchObject({
      rules: [],
      measures: [],
      changes: { rows: [{ status: 'retired' }] },
    });
  });
});

it('leaves erased cases out of what-if and of the fit, and says so', async () => {
  const { workspace, owner, annotator, concept, viewer, named, answer, learn, promote } =
    await importClaims();
  await answer('c539', 'no');
  await promote(learn());
  const request = { concept, cases: [{ id: 'c499' }], viewer };
  const [{ position: decision }] = await workspace.run(
    owner,
    recordDecisions,
    await workspace.compute(decideCases, request),
  );
  const plan = await workspace.compute(prepareErasure, { concept, ids: ['c499', 'c459'] });
  await workspace.run(owner, eraseCases, { ...plan, reason: 'They asked.' });

  const result = await workspace.compute(relearnWithout, {
    rule: 1,
    without: { member: annotator },
  });
  expect(result).toMatchObject({
    erased: 2,
    labels: { changed: 1 },
    cases: { tried: 38, changed: 1 },
  });
  expect((await openFlags(workspace))[0].reasons).toEqual(
    Array(2).fill(expect.stringMatching(/c4[59]9.* was erased/)),
  );
  expect(await workspace.compute(findDependents, named('c499'))).toMatchObject([
    { how: expect.stringContaining('erased') },
  ]);
  const dossier = await workspace.compute(compileDecisionDossier, { decision, viewer });
  expect(dossier).toMatchObject({
    isErased: true,
    values: { sentences: [] },
    asItWas: { outcome: null, problem: 'Its values have been erased.' },
    release: {
      data: { erased: 2 },
      measures: [{ kind: 'fit', report: { cases: 37, correct: 37 } }],
    },
  });
  expect(dossier.release.cautions.join()).toContain('2 cases of that time have been erased');
});

it('flags nothing when a class is renamed, and still measures the release by it', async () => {
  const { steps, classes } = makeHistory(2);
  const { workspace, owner, reviewer, concept } = await play(steps.slice(0, 1), classes);
  await approveAndPromote(
    workspace,
    reviewer,
    await learnAndPropose(workspace, owner, { concept, method: 'auto', folds: 0 }),
  );
  const { label: from } = (await loadInstances(workspace, { concept, inquiry: null })).find(
    ({ label }) => label,
  );
  const before = await workspace.compute(compileReleaseDossier, { release: 1 });
  await workspace.run(owner, renameClass, { concept, from, to: 'other' });
  expect((await workspace.compute(watchEvidence, null)).filter(({ flag }) => flag)).toEqual([]);
  expect((await workspace.compute(compileReleaseDossier, { release: 1 })).measures).toEqual(
    before.measures,
  );
});
