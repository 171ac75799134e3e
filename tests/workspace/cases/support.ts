import { listRows } from '@/server/workspace/cases/rows';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { classify } from '@/server/workspace/labelling/labels/commands';
import { instanceId } from '@/server/workspace/labelling/labels/instances';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { memoryWorkspace } from '@/tests/support/workspace';

export const concept = 'paid/1';
export const identify = (name) => instanceId(`paid(${name})`);

export const CLAIMS = `Claim,Amount,Budget,City,Filed,Remark,Paid
c1,40,50,Zürich,2025-01-05,Taxi from the airport to the hotel,yes
c2,900,500,Oslo,2025-02-11,Dinner with a client and two colleagues,no
c3,120,100,Oslo,2025-03-20,Train tickets for the whole team,yes
c4,75,100,Bern,2025-03-21,Cancelled flight and a night at the hotel,no
c5,,100,Zürich,2025-04-02,Parking near the office of a client,
c10,300,400,Bern,2025-05-09,Taxi home after the late shift,`;

/** A team, and the means to read one concept's table as any of its members. */
export async function openTeam(shown = concept) {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer } = team;
  const roles = ['owner', 'reviewer', 'annotator', 'auditor'];
  const people = roles.map((role) => ({ id: team[role], name: `The ${role}` }));
  const ask = (task, query = {}, role = 'auditor') =>
    workspace.compute(task, {
      ...{ concept: shown, people, viewer: { id: team[role], role }, offset: 0, limit: 50 },
      ...query,
    });
  async function propose(add, retire = []) {
    const [opened] = await workspace.run(owner, openProposal, {
      ...{ concept: shown, title: 'Rules', description: '', origin: { kind: 'written' } },
      change: { kind: 'edit', add, retire },
    });
    return opened.position;
  }
  return {
    ...team,
    ask,
    propose,
    release: async (add) => approveAndPromote(workspace, reviewer, await propose(add)),
    names: async (query = {}, role = 'auditor') =>
      (await ask(listRows, query, role)).items.map(({ name }) => name),
    answer: (role, name, answer, note?) =>
      workspace.run(team[role], classify, {
        ...{ concept, inquiry: null, instance: identify(name), answer, note },
      }),
  };
}

export async function openClaims(csv = CLAIMS, roles = {}) {
  const team = await openTeam();
  const files = { 'claims.csv': csv };
  const columns = [{ name: 'Remark', type: 'text' }, { name: 'City' }]
    .filter(({ name }) => csv.includes(name))
    .map((column) => ({ ...column, role: roles[column.name] }));
  const tables = [{ name: 'claims', id: 'Claim', columns }];
  await importFiles(team.workspace, team.owner, files, { label: 'Paid', tables });
  return team;
}
