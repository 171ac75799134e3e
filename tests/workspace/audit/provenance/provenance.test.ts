import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { exampleFiles } from '@/server/jobs/examples';
import { learnAndPropose } from '@/server/workspace/examples/propose';
import { relearnWithout } from '@/server/workspace/verification/what-if';
import { declareConcept } from '@/server/workspace/data/concepts/commands';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { perform } from '@/server/workspace/examples/play';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { saveSource } from '@/server/workspace/data/knowledge/commands';
import { prepareSource } from '@/server/workspace/data/knowledge/prepare';
import { addSource } from '@/server/workspace/data/knowledge/script';
import { adjudicate, classifyCase } from '@/server/workspace/labelling/labels/adjudication';
import { retractClassification } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { findDependents } from '@/server/workspace/audit/provenance/dependents';
import { openFlags, RuleFlagged } from '@/server/workspace/audit/provenance/flags';
import { loadRuleTrace } from '@/server/workspace/audit/provenance/graph';
import { exportProvenance } from '@/server/workspace/audit/provenance/trace';
import { confirmRule } from '@/server/workspace/audit/provenance/watch';
import { withdrawVerdict } from '@/server/workspace/data/queries/commands';
import { CLAIMS, CLAIMS_PROGRAM, claimsWorkspace, RIGHT } from '@/tests/support/claims';

const concept = 'payable/1';
const MEAL = 'payable(C) :- kind(C, meal), amount(C, A), A < 25.';
const HOTEL = 'payable(C) :- kind(C, hotel), amount(C, A), A =< 100.';
const named = (claim) => ({ concept, inquiry: null, instance: instanceId(`payable(${claim})`) });
const flagged = async (workspace) =>
  (await openFlags(workspace)).map(({ rule, reasons }) => [rule, ...reasons]);

async function family() {
  const performance = {
    example: 'family',
    workspace: randomUUID(),
    time: '2026-01-01T00:00:00.000Z',
    owners: [],
    withHistory: true,
  };
  const workspace = await perform({ ...performance, files: await exampleFiles() });
  const verdicts = workspace.sealed
    .map(({ event }) => event)
    .filter(({ type }) => type === 'SolutionJudged');
  return { workspace, verdicts };
}

describe('the trace of a rule', () => {
  it('leads from the source through the query, verdicts and answers to the release', async () => {
    const { nodes } = await loadRuleTrace((await family()).workspace, 1);
    expect([...new Set(nodes.map(({ kind }) => kind))]).toEqual([
      'source',
      'query',
      'verdicts',
      'answers',
      'run',
      'revision',
      'approval',
      'release',
    ]);
    expect(nodes.map(({ title }) => title)).toEqual(
      expect.arrayContaining(['1 accepted solution', '1 rejected solution']),
    );
    const ids = nodes.map(({ id }) => id);
    for (const [at, { from }] of nodes.entries())
      expect(ids.slice(0, at)).toEqual(expect.arrayContaining(from));
  });

  it('holds the answers as they were, not as they are', async () => {
    const { workspace, release, annotator } = await claimsWorkspace();
    await release([RIGHT]);
    await workspace.run(annotator, retractClassification, named('c1'));
    expect(
      (await loadRuleTrace(workspace, 1)).nodes.find(({ kind }) => kind === 'answers'),
    ).toMatchObject({ title: '12 answers', by: annotator });
  });

  it('names who uploaded the facts and the labels that an import brought', async () => {
    const { workspace, reviewer, release } = await claimsWorkspace();
    const files = { 'orders.csv': 'id,total,late\no1,5,yes\no2,50,no\n' };
    const { concept } = await importFiles(workspace, reviewer, files, { label: 'late' });
    await release(['late(O) :- total(O, T), T < 10.'], { concept });
    const [upload, ...rest] = (await loadRuleTrace(workspace, 1)).nodes;
    expect(upload).toMatchObject({ kind: 'upload', title: 'Upload of orders.csv', by: reviewer });
    expect(rest.filter(({ from }) => from.includes(upload.id))).toMatchObject([
      { kind: 'source' },
      { title: '2 imported labels' },
    ]);
    expect(JSON.stringify(await workspace.compute(findDependents, { member: reviewer }))).toContain(
      'They uploaded orders.csv',
    );
    expect(
      JSON.parse(await workspace.compute(exportProvenance, { rule: 1 })).wasAssociatedWith,
    ).toSatisfy((all) =>
      Object.values(all).some(
        (one) =>
          one['prov:activity'] === `log:event-${upload.events[0]}` &&
          one['prov:agent'] === `log:member-${reviewer}`,
      ),
    );
  });

  it('exports as PROV-JSON: sections keyed by id, plain values, and no dangling reference', async () => {
    const { prefix, ...sections } = JSON.parse(
      await (await family()).workspace.compute(exportProvenance, { rule: 1 }),
    );
    expect(Object.keys(sections).sort()).toEqual([
      'activity',
      'agent',
      'entity',
      'hadMember',
      'used',
      'wasAssociatedWith',
      'wasDerivedFrom',
      'wasGeneratedBy',
    ]);
    const { entity, activity, agent, ...relations } = sections;
    const qualified = new RegExp(`^(prov|${Object.keys(prefix).join('|')}):[\\w-]+$`);
    for (const [id, attributes] of Object.entries({ ...entity, ...activity, ...agent })) {
      expect(id).toMatch(qualified);
      for (const [name, value] of Object.entries(attributes)) {
        expect(name).toMatch(qualified);
        if (typeof value === 'object')
          expect(value).toEqual({
            $: expect.stringMatching(qualified),
            type: 'prov:QUALIFIED_NAME',
          });
      }
    }
    for (const [name, id] of Object.values(relations)
      .flatMap(Object.values)
      .flatMap(Object.entries)) {
      if (name !== 'prov:time')
        expect({ 'prov:activity': activity, 'prov:agent': agent }[name] ?? entity).toHaveProperty([
          id,
        ]);
    }
    expect(entity['log:rule-1']['prov:value']).toContain('ringo');
  });
});

describe('a rule is flagged', () => {
  it('when a label that it rests on is retracted', async () => {
    const { workspace, release, annotator } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    expect(await flagged(workspace)).toEqual([]);
    await workspace.run(annotator, retractClassification, named('c4'));
    expect(await flagged(workspace)).toEqual([[2, 'The label of “c4 is payable” was retracted.']]);
  });

  it('no longer, once a label that was changed is changed back', async () => {
    const { workspace, release, annotator } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    await workspace.run(annotator, classifyCase, { concept, text: 'payable(c4)', answer: 'no' });
    expect(await flagged(workspace)).toEqual([[2, 'The label of “c4 is payable” was changed.']]);
    await workspace.run(annotator, classifyCase, { concept, text: 'payable(c4)', answer: 'yes' });
    expect(await flagged(workspace)).toEqual([]);
  });

  it('no longer, once a label that was retracted is given again', async () => {
    const { workspace, release, annotator } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    await workspace.run(annotator, retractClassification, named('c4'));
    expect(await flagged(workspace)).toHaveLength(1);
    await workspace.run(annotator, classifyCase, { concept, text: 'payable(c4)', answer: 'yes' });
    expect(await flagged(workspace)).toEqual([]);
  });

  it('when a case that one of its conditions keeps out is overruled, until a reviewer keeps it', async () => {
    const { workspace, release, owner, annotator } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    await workspace.run(owner, adjudicate, { ...named('c7'), label: 'yes' });
    expect(await flagged(workspace)).toEqual([[2, 'The label of “c7 is payable” was overruled.']]);
    const [{ digest }] = await openFlags(workspace);
    await workspace.run(owner, confirmRule, { rule: 2, digest, note: '' });
    await addSource(workspace, owner, 'more', 'amount(c13, 1).');
    expect(await flagged(workspace)).toEqual([]);
    await workspace.run(annotator, retractClassification, named('c4'));
    expect((await openFlags(workspace))[0]).toMatchObject({ rule: 2, count: 1 });
    await release({ kind: 'rollback', release: 0 });
    expect(await flagged(workspace)).toEqual([]);
  });

  it('when it is the default, and the label of a case that falls to it is retracted', async () => {
    const { workspace, release, owner, annotator } = await claimsWorkspace();
    const [risk, text] = [{ concept: 'risk/2', inquiry: null }, 'risk(c1)'];
    await workspace.run(owner, declareConcept, {
      ...risk,
      kind: 'definition',
      classes: ['low', 'high'],
    });
    await workspace.run(annotator, classifyCase, { ...risk, text, answer: 'low' });
    await release(
      [
        'risk(C, high) :- amount(C, A), A > 200.',
        'risk(C, high) :- kind(C, hotel), \\+ has_receipt(C).',
        'risk(_, low).',
      ],
      risk,
    );
    await workspace.run(annotator, retractClassification, { ...risk, instance: instanceId(text) });
    expect((await flagged(workspace)).map(([rule]) => rule).sort()).toEqual([1, 3]);
  });

  it('when the facts of a case change what it makes of that case', async () => {
    const { workspace, release, owner, source } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    const body = CLAIMS_PROGRAM.replace('amount(c1, 20)', 'amount(c1, 2000)');
    await workspace.run(
      owner,
      saveSource,
      await workspace.compute(prepareSource, { source, name: 'claims', body }),
    );
    expect(await flagged(workspace)).toEqual([[1, 'The values of “c1 is payable” have changed.']]);
  });

  it('when a verdict is taken back', async () => {
    const { workspace, verdicts } = await family();
    await workspace.run(verdicts[0].actor, withdrawVerdict, verdicts[0].data);
    expect(await flagged(workspace)).toEqual([
      [
        1,
        expect.stringMatching(/^The verdict on solution 1 of query \d+, “.*”, was taken back\.$/),
      ],
    ]);
  });
});

describe('after a reviewer has kept a rule', () => {
  async function keep(...retracted) {
    const team = await claimsWorkspace();
    const { workspace, owner, annotator } = team;
    await team.release([RIGHT]);
    const retract = (claim) => workspace.run(annotator, retractClassification, named(claim));
    const restore = (claim) => {
      const answer = CLAIMS.find(({ id }) => id === claim).payable ? 'yes' : 'no';
      return workspace.run(annotator, classifyCase, { concept, text: `payable(${claim})`, answer });
    };
    const confirm = async () =>
      workspace.run(owner, confirmRule, { ...(await openFlags(workspace))[0], note: 'Fine.' });
    for (const claim of retracted) await retract(claim);
    if (retracted.length > 0) await confirm();
    return { ...team, retract, restore, confirm };
  }
  const retraction = (claim) => `The label of “${claim} is payable” was retracted.`;

  it('a label that is restored and retracted again raises a flag, even if no job ran between', async () => {
    const { workspace, annotator, retract, restore, confirm } = await keep('c4');
    await restore('c4');
    expect(await flagged(workspace)).toEqual([]);
    await retract('c4');
    expect(await flagged(workspace)).toEqual([[1, retraction('c4')]]);
    await confirm();
    await workspace.append(annotator, classifyCase, {
      concept,
      text: 'payable(c4)',
      answer: 'yes',
    });
    await retract('c4');
    expect(await flagged(workspace)).toEqual([[1, retraction('c4')]]);
  });

  it('restoring one label does not flag another that was accepted', async () => {
    const { workspace, retract, restore } = await keep('c1', 'c4');
    await restore('c1');
    expect(await flagged(workspace)).toEqual([]);
    await retract('c2');
    await restore('c2');
    await retract('c3');
    expect(await flagged(workspace)).toEqual([[1, retraction('c3')]]);
  });

  it('a new flag lists only what is new, and History names the case that raised it', async () => {
    const { workspace, retract, restore } = await keep(...CLAIMS.slice(0, 10).map(({ id }) => id));
    const tellLast = () => RuleFlagged.describe(workspace.sealed.at(-1).event.data);
    for (const claim of ['c12', 'c11']) {
      await retract(claim);
      expect(tellLast()).toContain(retraction(claim));
    }
    expect(await flagged(workspace)).toEqual([[1, retraction('c11'), retraction('c12')]]);
    await restore('c11');
    expect(tellLast()).toBe('narrowed the flag on rule 1 to 1 change, since the rest were undone');
  });

  it('values that are put right and changed again raise a flag', async () => {
    const { workspace, owner, source, confirm } = await keep();
    const save = async (amount) => {
      const body = CLAIMS_PROGRAM.replace('amount(c1, 20)', `amount(c1, ${amount})`);
      const prepared = await workspace.compute(prepareSource, { source, name: 'claims', body });
      await workspace.run(owner, saveSource, prepared);
      return (await flagged(workspace)).length;
    };
    expect(await save(2000)).toBe(1);
    await confirm();
    expect([await save(3000), await save(20), await save(2000)]).toEqual([0, 0, 1]);
  });
});

describe('the rules that rest on', () => {
  it('a case are found by its id, and what is not recognised is refused', async () => {
    const { workspace, release } = await claimsWorkspace();
    await release([MEAL]);
    const find = (support) => workspace.compute(findDependents, support);
    for (const support of [{ goal: 'c1' }, named('c1')])
      expect(await find(support)).toMatchObject([{ id: 1 }]);
    for (const goal of ['c99', 'payable(c99)', 'amount(c1, 21)'])
      await expect(find({ goal })).rejects.toThrow('is no case of this workspace');
    await expect(find({ member: randomUUID() })).rejects.toThrow('no such member');
  });

  it('a label, a fact or a member are found', async () => {
    const { workspace, release, annotator, auditor } = await claimsWorkspace();
    await release([MEAL, HOTEL]);
    const direct = async (support) =>
      (await workspace.compute(findDependents, support))
        .filter((one) => one.direct)
        .map(({ id }) => id);
    expect(await direct({ goal: 'payable(c1)' })).toEqual([1]);
    expect(await direct({ goal: 'amount(c4, 100)' })).toEqual([2]);
    expect(await direct({ goal: 'has_receipt(c4)' })).toEqual([]);
    expect(await direct({ member: annotator })).toEqual([1, 2]);
    expect(await direct({ member: auditor })).toEqual([]);
  });
});

describe('what would have been learned without', () => {
  const statuses = ({ rows }) => [...new Set(rows.map(({ status }) => status))].sort();

  it('a verdict differs if the rule hung on it', async () => {
    const { workspace, verdicts } = await family();
    const before = workspace.position;
    const result = await workspace.compute(relearnWithout, {
      rule: 1,
      without: { event: verdicts[0].position },
    });
    expect([result.omitted, statuses(result)]).toEqual([1, ['added', 'retired']]);
    expect(result.rows.find(({ status }) => status === 'added').rule.clause).not.toContain('ringo');
    expect(workspace.position).toBe(before);
  });

  it('a member is the same if they gave nothing, and nothing if they gave all', async () => {
    const { workspace, owner, reviewer, annotator } = await claimsWorkspace();
    await approveAndPromote(
      workspace,
      reviewer,
      await learnAndPropose(workspace, owner, { concept, method: 'foil' }),
    );
    const without = (member) => workspace.compute(relearnWithout, { rule: 1, without: { member } });
    expect(statuses(await without(reviewer))).toEqual(['kept']);
    const bare = await without(annotator);
    expect([bare.omitted, statuses(bare)]).toEqual([12, ['retired']]);
  });
});
