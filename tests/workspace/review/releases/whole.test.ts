import { describe, expect, it } from 'vitest';
import { randomBelow, seededRandom } from '@/server/learn/random';
import { Knowledge } from '@/server/logic/knowledge';
import { holds } from '@/server/logic/solve';
import { readGoal } from '@/server/logic/syntax/read';
import { getSchema } from '@/server/model/schema/get-schema';
import { findColumn } from '@/server/model/schema/schema';
import { openRelease } from '@/server/runtime/open-release';
import { changeSentence } from '@/server/workspace/data/knowledge/commands';
import {
  loadWorkspaceKnowledge,
  loadConceptKnowledge,
} from '@/server/workspace/data/knowledge/load';
import { loadPhrasebook } from '@/server/workspace/data/knowledge/phrasebook';
import { findSolutions, solutionInWords } from '@/server/workspace/data/queries/solutions';
import { listStoredSources } from '@/server/workspace/data/sources/sources';
import { taskOfConcept } from '@/server/workspace/inquiries/learning/task';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { clearProposal } from '@/server/workspace/review/impact/clear';
import { listProposals, waitingInReview } from '@/server/workspace/review/impact/inbox';
import { approveProposal } from '@/server/workspace/review/proposals/reviewing';
import { diffReleases } from '@/server/workspace/review/releases/compare';
import { promoteProposal } from '@/server/workspace/review/releases/promote';
import { createContent, decodeContent } from '@/server/workspace/core/content';
import { contentLines } from '@/server/formats/audit-file';
import { verify } from '@/server/workspace/verification/verify';
import { toAuditFile, linesOfAudit, rewritten } from '@/tests/support/audit';
import { IDS, COSTS, modest, withSources } from './support';

const APPROVED = 'approved(C) :- modest(C).';
const REFRESH = { kind: 'refresh' };

async function released(sources = { policy: modest(100) }, rule = APPROVED) {
  const team = await withSources(sources);
  await team.release('approved', rule);
  return team;
}

const summarise = (helpers) =>
  helpers.map(({ name, status, clauses }) =>
    [name, status, ...clauses.map((one) => one.status)].join(' '),
  );

describe('a changed helper', () => {
  it('reaches decisions only through the proposal that is offered', async () => {
    const { workspace, save, decided, asked, foundations, propose, assess, release } =
      await released();
    await save('policy', modest(200));
    expect([await decided('approved'), await asked('approved'), await asked('modest')]).toEqual([
      'a',
      'a',
      'a b',
    ]);

    const proposal = await propose('approved', REFRESH);
    const [offer] = await foundations();
    expect(offer).toMatchObject({ hasChanged: true, proposal });
    expect(summarise(offer.changes)).toEqual(['modest/1 changed removed added']);
    expect((await assess(proposal)).helpers).toEqual(offer.changes);

    await release('approved', REFRESH);
    expect(await decided('approved')).toBe('a b');
    expect(await foundations()).toMatchObject([{ hasChanged: false }]);
    const [diff] = await workspace.compute(diffReleases, { from: 1, to: 2 });
    expect(diff.helpers).toEqual(offer.changes);
    await expect(assess(proposal)).rejects.toThrow('This would change nothing');
  });

  it('is not one whose variables were renamed, or that moved to another source', async () => {
    const { save, remove, foundations } = await released();
    await remove('policy');
    await save('other', 'modest(Case) :- cost(Case, Sum), Sum =< 100.');
    expect(await foundations()).toMatchObject([{ hasChanged: false }]);
  });

  it('voids the approvals that saw it as it was', async () => {
    const { workspace, reviewer, save, propose, assess } = await withSources({
      policy: modest(100),
    });
    const proposal = await propose('approved', APPROVED);
    const clear = () => workspace.compute(clearProposal, { proposal });
    await workspace.run(reviewer, approveProposal, { ...(await clear()), text: '' });
    await save('costs', `${COSTS} cost(d, 1).`);
    expect((await assess(proposal)).reviews).toMatchObject([{ lapse: null }]);
    await save('policy', modest(200));
    expect((await assess(proposal)).reviews).toMatchObject([{ lapse: 'helpers' }]);
    await expect(workspace.run(reviewer, promoteProposal, await clear())).rejects.toThrow(
      'It needs 1 approval.',
    );
  });

  it('takes a voided approval out of the list of proposals and off the home page', async () => {
    const { workspace, reviewer, save, propose } = await withSources({ policy: modest(100) });
    const proposal = await propose('approved', APPROVED);
    const clearance = await workspace.compute(clearProposal, { proposal });
    await workspace.run(reviewer, approveProposal, { ...clearance, text: '' });
    const viewer = { id: reviewer, role: 'reviewer' };
    const compute = (task, input) => workspace.compute(task, input);
    const shown = async () => {
      const { items } = await listProposals(workspace, viewer, compute, {
        status: 'open',
        limit: 9,
      });
      const waiting = await waitingInReview(workspace, viewer, compute);
      return [items[0].approvals, items[0].turn, waiting.find(({ count }) => count > 0).title];
    };
    expect(await shown()).toEqual([1, 'promote', 'Proposals ready to promote']);
    await save('policy', modest(200));
    expect(await shown()).toEqual([0, 'review', 'Proposals to review']);
  });

  it('comes back with a rollback', async () => {
    const { save, release, decided } = await released();
    await save('policy', modest(200));
    await release('approved', REFRESH);
    await release('approved', { kind: 'rollback', release: 1 });
    expect(await decided('approved')).toBe('a');
  });

  it('keeps its own name in proofs', async () => {
    const { workspace, save } = await released();
    await save('policy', modest(200));
    const [knowledge, phrasebook] = [
      await loadWorkspaceKnowledge(workspace),
      await loadPhrasebook(workspace),
    ];
    const [solution] = findSolutions(knowledge, readGoal('approved(X)'), 1e5, 1).solutions;
    const [helper] = solution.proof.children;
    expect(phrasebook.goal(helper.goal)).toEqual(phrasebook.goal(readGoal('modest(a)')));
    expect(
      JSON.stringify([solutionInWords(solution, phrasebook), phrasebook.rule(helper.rule)]),
    ).not.toContain('scope');
    expect(knowledge.predicates()).toEqual(['cost/2', 'modest/1', 'approved/1']);
  });

  it.each([
    ['another clause under the same fingerprint', (text) => text.replace(/=< ?100/, '=< 900')],
    ['something that is no foundation', () => '{"callsAnything":1}'],
  ])('fails `verify` when the stored helpers hold %s', async (_, forge) => {
    const { workspace } = await released();
    const [header, ...lines] = await linesOfAudit(workspace);
    const { foundation } = workspace.sealed.find(({ event }) => event.type === 'ReleaseMade').event
      .data;
    const { hash, bytes } = createContent(
      forge(decodeContent(await workspace.content(foundation.content))),
    );
    const forged = rewritten([header, ...contentLines(hash, bytes), ...lines], (event) =>
      event.type === 'ReleaseMade'
        ? { ...event, data: { ...event.data, foundation: { ...foundation, content: hash } } }
        : event,
    );
    expect((await verify(toAuditFile(forged))).firstBad?.finding).toContain(
      'not those that were approved',
    );
  });

  it('cannot be slipped into a release without `verify` noticing', async () => {
    const lines = await linesOfAudit((await released()).workspace);
    expect((await verify(toAuditFile(lines))).firstBad).toBeNull();
    const forge = (foundation) =>
      rewritten(lines, (event) =>
        event.type === 'ReleaseMade'
          ? { ...event, data: { ...event.data, foundation: foundation(event.data.foundation) } }
          : event,
      );
    const findings = [(was) => ({ ...was, digest: '0'.repeat(64) }), () => null].map(
      async (change) => (await verify(toAuditFile(forge(change)))).firstBad?.finding,
    );
    expect(await Promise.all(findings)).toEqual([
      expect.stringContaining('It needs 1 approval'),
      expect.stringContaining('which helpers'),
    ]);
  });
});

describe('what a release fixes', () => {
  it.each([
    [
      'a base case beside its rules',
      'modest(c). modest(C) :- cost(C, 50).',
      'modest(b). modest(C) :- cost(C, 50).',
      'a c',
    ],
    [
      'a rule added to a column',
      modest(100),
      `${modest(100)} cost(c, 1) :- true, cost(a, _).`,
      'a',
    ],
    [
      'a library predicate',
      'modest(C) :- member(C, [a, c]).',
      'modest(C) :- member(C, [a, c]). member(b, club).',
      'a c',
    ],
    [
      'a library predicate inside another',
      'modest(C) :- aggregate_all(count, member(C, [a]), 1).',
      'modest(C) :- fail. member(b, club).',
      'a',
    ],
    [
      'a table declaration',
      ':- table n/1. n(N) :- n(M), M < 3, N is M + 1. n(0). modest(a) :- \\+ n(9).',
      'n(N) :- n(M), M < 3, N is M + 1. n(0). modest(a) :- \\+ n(9).',
      'a',
    ],
    [
      'an operator',
      ':- op(700, xfx, under). A under B :- A < B. modest(C) :- cost(C, N), N under 100.',
      'under(_, _).',
      'a',
    ],
    ['a closure', 'low(N) :- N < 100. modest(C) :- cost(C, N), maplist(low, [N]).', 'low(_).', 'a'],
    [
      'a lambda',
      'low(N) :- N < 100. modest(C) :- cost(C, N), maplist([X]>>low(X), [N]).',
      'low(_).',
      'a',
    ],
    [
      'a value that has the name of a helper',
      'low :- true, true. tag(a, low). modest(C) :- low, tag(C, low).',
      'low :- fail. tag(a, low).',
      'a',
    ],
    [
      'a goal that is built at run time',
      'low(N) :- N < 100. modest(C) :- cost(C, N), G =.. [low, N], call(G).',
      'low(_).',
      'a',
    ],
  ])('%s', async (_, before, after, expected) => {
    const { save, decided, asked, decide } = await released({ policy: before });
    const { reasons } = await decide('approved', 'a');
    await save('policy', after);
    expect([await decided('approved'), await asked('approved')]).toEqual([expected, expected]);
    expect((await decide('approved', 'a')).reasons).toEqual(reasons);
  });

  it('leaves facts live, also those of a predicate that has rules elsewhere', async () => {
    const { save, decided, foundations } = await released({
      policy: modest(100),
      known: 'modest(x).',
    });
    await save('costs', 'cost(a, 500). cost(b, 5).');
    await save('known', 'modest(c).');
    expect(await decided('approved')).toBe('b c');
    expect(await foundations()).toMatchObject([{ hasChanged: false }]);
  });

  it('takes in reference data, but still reads the facts that a case brings', async () => {
    const { save, mark, release, decided, decide, foundations } = await withSources({
      policy: modest(100),
    });
    await mark('costs');
    await release('approved', APPROVED);
    await save('costs', 'cost(a, 500). cost(b, 5).');
    await save('more', 'cost(c, 5).');
    expect(await decided('approved')).toBe('a');
    expect((await decide('approved', 'new', 'cost(new, 7).')).outcome).toBe('yes');
    expect((await foundations())[0].changes.map(({ name }) => name)).toEqual(['cost/2']);
    await release('approved', REFRESH);
    expect(await decided('approved')).toBe('b c');
  });

  it('is exported even without the live facts', async () => {
    const { mark, release, exported } = await withSources({ limits: 'ceiling(77).' });
    await mark('limits');
    await release('approved', 'approved(C) :- cost(C, N), ceiling(L), N < L.');
    for (const format of ['prolog', 'sql']) {
      const text = await exported(1, format, false);
      expect([text.includes('(77)'), /\b150\b/.test(text)]).toEqual([true, false]);
    }
  });

  it('outlasts the removal of its source, and can still be revised', async () => {
    const { remove, release, decided, foundations } = await released();
    await remove('policy');
    expect((await foundations())[0].fixed[0].notes).toEqual([
      expect.stringContaining('No source defines it'),
    ]);
    await release('approved', 'approved(C) :- cost(C, 250).');
    expect(await decided('approved')).toBe('a c');
  });

  it('outlasts the removal of a column that has the name of a built-in', async () => {
    const { remove, decided, asked, decide } = await released(
      { sizes: 'length(a, 3).' },
      'approved(C) :- length(C, 3).',
    );
    await remove('sizes');
    expect([await decided('approved'), await asked('approved')]).toEqual(['', '']);
    expect((await decide('approved', 'new', 'length(new, 3).')).outcome).toBe('yes');
  });

  it('keeps the schema of a table that is removed', async () => {
    const { workspace, owner, remove, release, decide } = await withSources({});
    await importFiles(
      workspace,
      owner,
      { 'orders.csv': 'id,due,paid\no1,2025-01-01,yes\no2,2025-06-01,no\n' },
      { label: 'paid', concept: 'paid' },
    );
    await release('approved', 'approved(O) :- due(O, D), D < 20250301.');
    await remove((await listStoredSources(workspace)).at(-1).name);
    const schema = getSchema(await loadConceptKnowledge(workspace, 'approved/1'));
    expect(findColumn(schema, 'due').column.type).toBe('date');
    expect((await decide('approved', 'o9', 'due(o9, 20250101).')).outcome).toBe('yes');
  });
});

describe('several concepts', () => {
  const banded = (name, test) => ({
    kind: 'edit',
    add: [`${name}(C) :- band(C).`],
    retire: [],
    helpers: [`band(C) :- cost(C, N), ${test}.`],
  });

  it.each([{}, { own: 'band(b).' }])(
    'keep their helpers apart, with the sources %o',
    async (sources) => {
      const { workspace, release, decided, asked, exported, propose } = await withSources(sources);
      await release('cheap', banded('cheap', 'N < 100'));
      await release('dear', banded('dear', 'N > 200'));
      await release('extreme', 'extreme(C) :- cheap(C) ; dear(C).');
      for (const list of [decided, asked])
        expect(await Promise.all(['cheap', 'dear', 'extreme'].map(list))).toEqual([
          'a',
          'c',
          'a c',
        ]);

      await propose('other', 'other(a).');
      const { task } = await taskOfConcept(workspace, 'other/1');
      expect(task.knowledge.predicates().includes('band/1')).toBe('own' in sources);
      for (const knowledge of [Knowledge.fromText(await exported(3)), task.knowledge]) {
        const goal = readGoal('cheap(a), dear(c), \\+ cheap(c), \\+ dear(a), \\+ extreme(b)');
        expect(holds(knowledge, goal)).toBe('yes');
      }
    },
  );

  it('give a case’s own facts to each version of a predicate', async () => {
    const { save, release, decide } = await released();
    await save('costs', `${COSTS} cost(z, N) :- cost(a, N).`);
    await release('both', 'both(C) :- cost(C, _), approved(C).');
    expect((await decide('both', 'new', 'cost(new, 7).')).outcome).toBe('yes');
  });

  it('call each other’s releases, and the basic rules as fixed once those are rolled back', async () => {
    const { save, release, decided, foundations } = await released();
    await release('modest', 'modest(C) :- cost(C, 250).');
    await save('policy', modest(200));
    expect(await decided('approved')).toBe('c');
    expect((await foundations()).map(({ hasChanged }) => hasChanged)).toEqual([false, false]);
    await release('modest', { kind: 'rollback', release: 0 });
    expect(await decided('approved')).toBe('a');
  });
});

describe('a shortcut', () => {
  const policy = (limit) => `${modest(limit)} quick(C) :- modest(C).`;
  async function withShortcut() {
    const team = await withSources({ policy: policy(200) });
    await team.release('quick', 'quick(C) :- cost(C, N), N =< 200.', 'shortcut');
    return team;
  }

  it('is not used after its basic rules change, until it is checked again', async () => {
    const { save, decide, release, foundations } = await withShortcut();
    expect(await decide('quick', 'a')).toMatchObject({ outcome: 'yes', rule: 1 });
    await save('policy', policy(300));
    expect(await decide('quick', 'a')).toMatchObject({ outcome: 'yes', rule: null });
    expect(await foundations()).toMatchObject([{ kind: 'shortcut', hasChanged: true }]);
    await release('quick', REFRESH, 'shortcut');
    expect(await decide('quick', 'a')).toMatchObject({ outcome: 'yes', rule: 1 });
  });

  it('fails that check if it now proves too much', async () => {
    const { save, decided, release } = await withShortcut();
    await save('policy', policy(100));
    expect(await decided('quick')).toBe('a');
    await expect(release('quick', REFRESH, 'shortcut')).rejects.toThrow(
      'A shortcut must prove nothing',
    );
  });

  it('does not carry a change of its basic rules into a definition that calls it', async () => {
    const { save, decided, asked, release } = await withShortcut();
    await release('approved', 'approved(C) :- quick(C).');
    await save('policy', policy(100));
    expect([await decided('approved'), await asked('approved'), await asked('quick')]).toEqual([
      'a b',
      'a b',
      'a',
    ]);
  });
});

it.each([1, 2, 3])(
  'no edit outside review changes a released outcome or export (seed %i)',
  async (seed) => {
    const random = seededRandom(seed);
    const pick = (items) => items[randomBelow(random, items.length)];
    const [limit, id] = [() => pick([0, 100, 200, 300]), () => pick(['a', 'b', 'c'])];
    const texts = {
      policy: () => `${modest(limit())} ${pick(['', `modest(${id()}).`, ':- table modest/1.'])}`,
      checks: () =>
        `safe(C) :- ${pick(['', '\\+ '])}member(C, [${id()}, ${id()}]), ceiling(L), cost(C, N), N < L.`,
      limits: () => `ceiling(${limit()}).`,
      'bias.pl': () => `is_a(thing, ${id()}, clothing). is_a(thing, ${id()}, food).`,
    };
    const intruders = () =>
      pick([
        `member(${id()}, _).`,
        `modest(${id()}).`,
        `cost(${id()}, 1) :- true, 1 < 2.`,
        `approved(${id()}).`,
        `ceiling(${limit()}).`,
        `band(${id()}).`,
        ':- op(700, xfx, cost).',
      ]);

    const team = await withSources(
      Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, text()])),
    );
    const { workspace, owner, save, remove, mark, release, decided, asked, exported } = team;
    await mark('limits');
    await release('approved', 'approved(C) :- modest(C), \\+ is_a(thing, C, food).');
    await save('policy', texts.policy());
    await release('cleared', {
      kind: 'edit',
      retire: [],
      add: ['cleared(C) :- safe(C) ; band(C).'],
      helpers: ['band(C) :- modest(C), \\+ approved(C).'],
    });

    // The part that runs also knows today's columns, so it is compared by what it decides.
    async function observeJson(number) {
      const { runnable, ...described } = JSON.parse(await exported(number, 'json'));
      const decide = openRelease(runnable);
      return [
        described,
        runnable.concepts.map(({ id: name }) => IDS.map((id) => decide(name, null, { id }))),
      ];
    }
    const observe = () =>
      Promise.all([
        ...['approved', 'cleared'].flatMap((name) => [decided(name), asked(name)]),
        ...[1, 2].flatMap((number) => [
          exported(number, 'prolog'),
          exported(number, 'sql'),
          observeJson(number),
        ]),
      ]);
    const expected = await observe();
    const anySource = () => pick([...Object.keys(texts), 'extra']);
    const edits = [
      (name = anySource()) => save(name, (texts[name] ?? intruders)()),
      () => save('extra', intruders()),
      () => remove(anySource()),
      () => mark(pick([anySource(), 'costs']), random() < 0.5),
      () =>
        workspace.run(owner, changeSentence, {
          predicate: pick(['modest/1', 'approved/1']),
          template: { variables: ['Case'], text: `{Case} is of sort ${limit()}` },
        }),
    ];
    for (let step = 0; step < 25; step++) {
      await pick(edits)();
      expect(await observe()).toEqual(expected);
    }
  },
);
