import { buildChange } from '@/components/review/decision-table/build-change';
import { requireEvent } from '@/server/workspace/core/event';
import { redecide } from '@/server/workspace/decisions/deciding/decide';
import { approveAndPromote } from '@/server/workspace/examples/approve-and-promote';
import { importFiles } from '@/server/workspace/labelling/imports/script';
import { editCell, readWrittenPolicy } from '@/server/workspace/review/decision-table/edit';
import { showDraftTable } from '@/server/workspace/review/decision-table/show';
import { openProposal } from '@/server/workspace/review/proposals/authoring';
import { ProposalOpened } from '@/server/workspace/review/proposals/events';
import { memoryWorkspace } from '@/tests/support/workspace';

/** Made-up claims: amount, budget, category, and the outcome as a class. */
const CLAIMS = [
  [40, 100, 'Meals', 'pay'],
  [90, 100, 'Travel', 'pay'],
  [300, 200, 'Travel', 'check'],
  [700, 900, 'Equipment', 'pay'],
  [1200, 900, 'Equipment', 'refused'],
  [2500, 3000, 'Equipment', 'refused'],
  [1800, 2000, '"Terms, and conditions"', 'check'],
  ['', 500, 'Meals', 'check'],
];
const NOTES = ['please refund my card', 'lunch with a client', 'cancelled train', 'a new screen'];

/** A workspace with the claims, for the yes-or-no concept `approved` or the concept `outcome` with classes. */
export async function openClaims(name: 'approved' | 'outcome') {
  const team = await memoryWorkspace();
  const { workspace, owner, reviewer } = team;
  const rows = CLAIMS.map(([amount, budget, category, outcome], at) =>
    [
      `c${at + 1}`,
      amount && `$${amount}`,
      `$${budget}`,
      category,
      `2025-03-0${at + 1}`,
      ['low', 'medium', 'high'][at % 3],
      ['a;b', 'b;c', 'a;c'][at % 3],
      `${NOTES[at % 4]} ${at}`,
      at % 2 ? 'F' : 'M',
      name === 'outcome' ? outcome : outcome === 'pay' ? 'yes' : 'no',
    ].join(','),
  );
  const csv = ['Claim,Amount,Budget,Category,Sent,Risk,Tags,Note,Sex,Label', ...rows].join('\n');
  const columns = [
    { name: 'Category', type: 'category' },
    { name: 'Risk', type: 'ordered', order: ['low', 'medium', 'high'] },
    { name: 'Tags', type: 'set' },
    { name: 'Note', type: 'text' },
    { name: 'Sex', role: 'protected' },
  ];
  const choices = { label: 'Label', concept: name, tables: [{ name: 'claims', columns }] };
  await importFiles(workspace, owner, { 'claims.csv': csv }, choices);
  const concept = name === 'outcome' ? 'outcome/2' : 'approved/1';
  const show = (change?) => workspace.compute(showDraftTable, { concept, change });
  const read = async (text, meanings?) =>
    (await workspace.compute(readWrittenPolicy, { concept, text, meanings })).lines;

  async function propose(change) {
    const opened = {
      concept,
      title: 'A change',
      description: '',
      change,
      origin: { kind: 'written' },
    };
    return requireEvent(await workspace.run(owner, openProposal, opened), ProposalOpened).position;
  }
  const release = async (change) => approveAndPromote(workspace, reviewer, await propose(change));
  /** The change that makes the table in force into these rows, as the page builds it. */
  const toChange = async (next) => buildChange((await show()).before, next);
  const readRows = async (text) => (await read(text)).flatMap(({ row }) => row ?? []);
  return {
    ...team,
    concept,
    viewer: { id: owner, role: 'owner' },
    ...{ show, read, readRows, propose, release, toChange },
    releasePolicy: async (text) => release(await toChange(await readRows(text))),
    async edit(row, column, text) {
      const { row: edited } = await workspace.compute(editCell, { concept, ...row, column, text });
      return { ...row, ...edited };
    },
    async decideAll() {
      const decide = (_, at) =>
        workspace.compute(redecide, { concept, case: `${name}(c${at + 1})`, facts: '' });
      return (await Promise.all(CLAIMS.map(decide))).map(({ outcome }) => outcome).join(' ');
    },
  };
}
