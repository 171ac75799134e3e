import type { Page } from '@playwright/test';
import { seededRandom } from '@/server/learn/random';
import { generateClaims } from '@/server/workspace/examples/expense-claims';
import { generateRequests, writeRequests } from '@/server/workspace/examples/refund-requests';
import { BUSINESS_EXAMPLES } from '@/server/workspace/examples/registry';
import { expect, type BrowserWorkspace } from './fixtures';

/** One page with data on it. */
export interface Stop {
  /** Its folder under app/. */
  readonly route: string;
  /** Words that are there only once its data is. */
  readonly shows: string | RegExp;
  /** Finds or makes what stands for the route's `[id]` or `[secret]`. */
  readonly id?: (workspace: BrowserWorkspace) => Promise<number | string>;
  readonly search?: string;
  /** Leads on to the state that is worth a look. */
  readonly act?: (page: Page) => Promise<unknown>;
  readonly signedOut?: boolean;
}

export interface Leg {
  readonly name: string;
  /** Without an example, the workspace is empty. */
  readonly from?: { example: string; withHistory?: boolean };
  readonly stops: readonly Stop[];
  /** Set where axe has seen the same pages in another leg, and only their words differ. */
  readonly wordsOnly?: boolean;
}

const IN = '/w/[workspace]';
const AUDIT = 'needs_audit/1';
const FOR_AUDIT = `?concept=${AUDIT}`;
const first = async () => 1;

async function openInquiry({ id: workspace, owner: { api } }: BrowserWorkspace) {
  return (await api.inquiries.list.query({ workspace, status: 'open' })).items[0].id;
}

async function judgedQuery({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const { id: query } = await api.queries.ask.mutate({
    workspace,
    goal: 'related(george, mathew)',
  });
  await api.queries.judge.mutate({ workspace, query, solution: 1, accepted: true });
  return query;
}

async function inquiryFromSolution(from: BrowserWorkspace) {
  const [workspace, query] = [from.id, await judgedQuery(from)];
  return (await from.owner.api.induction.start.mutate({ workspace, query, solution: 1 })).id;
}

async function invitation({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const { path } = await api.settings.invite.mutate({ workspace, role: 'reviewer' });
  return path.split('/').at(-1)!;
}

async function source({ id: workspace, owner: { api } }: BrowserWorkspace) {
  return (await api.knowledge.sources.query({ workspace }))[0].id;
}

async function decidedFile({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const base64 = btoa(
    writeRequests(generateRequests(seededRandom(1), 'T', 20), { withOutcomes: true }),
  );
  const upload = { workspace, concept: 'refund/1', name: 'today.csv', base64 };
  return (await api.decisions.decideTable.mutate(upload)).file;
}

/** A decision, which is also saved as a test. */
async function decision({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const { decisions } = await api.decisions.decide.mutate({
    workspace,
    concept: AUDIT,
    cases: [{ values: { amount: ['310'], kind: ['Entertainment'] } }],
  });
  const { id, outcome: expected, case: text, facts } = decisions[0];
  await api.rules.saveTest.mutate({ workspace, concept: AUDIT, case: text, facts, expected });
  return id;
}

async function proposalToRetire({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const change = { kind: 'edit' as const, add: [], retire: [1] };
  const title = 'Retire rule 1';
  return (await api.review.propose.mutate({ workspace, concept: AUDIT, title, change })).id;
}

async function labelledCase({ id: workspace, owner: { api } }: BrowserWorkspace) {
  const where = ['@answers:holds', '@rule:is:1'];
  return (await api.cases.rows.query({ workspace, concept: AUDIT, where })).items[0].id;
}

const pressing = (name: string | RegExp) => (page: Page) =>
  page.getByRole('button', { name }).first().click();

async function answerOne(page: Page) {
  await page.getByRole('button', { name: 'Yes', exact: true }).click();
  await expect(page.getByText('you answered 1')).toBeVisible();
}

/** Five steps side by side make the graph take narrower boxes than it starts with. */
async function awaitArrows(page: Page) {
  await expect(page.locator('.react-flow__node').first()).toHaveCSS('width', '178px');
  await expect(page.locator('.react-flow__edge')).toHaveCount(9);
}

function chooseSpreadsheet(page: Page) {
  const buffer = Buffer.from(generateClaims(seededRandom(1), 40).csv);
  return page.getByLabel('Choose files').setInputFiles({ name: 'new.csv', mimeType: '', buffer });
}

const inquiryOf = (example: string, shows: string, withHistory = false): Leg => ({
  name: `the inquiry of “${example}”`,
  from: { example, withHistory },
  stops: [{ route: `${IN}/inquiries/[id]`, id: openInquiry, shows }],
});

/** Whether the leg shows what someone who came with a spreadsheet sees, which must hold no jargon. */
export const isForSpreadsheets = ({ from }: Leg) => !from || BUSINESS_EXAMPLES.has(from.example);

/** The pages that are about Prolog. Someone with a spreadsheet reaches them only by asking for it. */
export const PROLOG_ROUTES = [
  `${IN}/ask`,
  `${IN}/ask/[id]`,
  `${IN}/inquiries/suggested`,
  `${IN}/knowledge/predicates`,
  `${IN}/knowledge/sources/new`,
];

/** Every page, and every kind of inquiry. Within a leg, a stop may rely on those before it. */
export const TOUR: readonly Leg[] = [
  {
    name: 'an empty workspace',
    stops: [
      { route: `${IN}/knowledge`, shows: 'No data yet' },
      { route: `${IN}/ask`, shows: 'There is nothing to ask about yet' },
      { route: `${IN}/classify`, shows: 'Nothing to classify yet' },
    ],
  },
  {
    name: 'accounts and knowledge',
    from: { example: 'family' },
    stops: [
      { route: '/sign-in', signedOut: true, shows: 'Email address' },
      { route: '/join/[secret]', signedOut: true, id: invitation, shows: 'has invited you' },
      { route: '/', shows: 'Expense claims' },
      { route: '/forgot-password', signedOut: true, shows: 'An administrator can give you a link' },
      { route: '/inbox', shows: 'Nothing here yet' },
      { route: '/account', shows: 'Current password' },
      { route: '/admin', shows: 'Test owner' },
      { route: IN, shows: 'From cases to a rule' },
      { route: `${IN}/settings`, shows: 'Unused invitations' },
      { route: `${IN}/settings/webhooks`, shows: 'No webhooks yet' },
      { route: `${IN}/settings/erasure`, shows: 'No case has been erased' },
      { route: `${IN}/knowledge`, shows: 'family.pl' },
      { route: `${IN}/knowledge/predicates`, shows: 'is a parent of' },
      { route: `${IN}/knowledge/sources/[id]`, id: source, shows: 'ringo' },
      { route: `${IN}/knowledge/sources/new`, shows: 'Save' },
      { route: `${IN}/knowledge/import`, act: chooseSpreadsheet, shows: 'Import 40' },
    ],
  },
  {
    name: 'asking and induction',
    from: { example: 'family', withHistory: true },
    stops: [
      { route: `${IN}/ask`, shows: 'by a promoted rule' },
      { route: `${IN}/inquiries/suggested`, shows: 'Start from this example' },
      { route: `${IN}/ask/[id]`, id: judgedQuery, shows: 'Accepted by you' },
      { route: `${IN}/inquiries/[id]`, id: inquiryFromSolution, shows: 'Why this question?' },
      { route: `${IN}/inquiries`, shows: 'Proposed' },
      { route: `${IN}/rules/[id]`, id: first, shows: 'The proof that it started from' },
    ],
  },
  {
    name: 'classifying',
    from: { example: 'expenses' },
    stops: [
      { route: `${IN}/classify`, act: answerOne, shows: 'All answers saved' },
      { route: `${IN}/classify/answers`, shows: 'Amend' },
      { route: `${IN}/classify/disputes`, shows: 'Decide Yes' },
      { route: `${IN}/classify/agreement`, shows: 'Cohen’s kappa' },
      { route: `${IN}/classify/learner`, shows: /Accuracy so far: \d/ },
      { route: `${IN}/classify/classes`, shows: 'Say what yes and no mean' },
      { route: `${IN}/classify/settings`, shows: 'What settles a label' },
      { route: `${IN}/inquiries/new`, shows: 'Recommended' },
    ],
  },
  {
    name: 'review, rules and audit',
    from: { example: 'expenses', withHistory: true },
    stops: [
      { route: `${IN}/decide/[id]`, id: decision, shows: 'under release 1' },
      { route: `${IN}/decide/[id]/dossier`, id: decision, shows: 'The outcome to act on' },
      { route: `${IN}/decide`, shows: 'Past decisions' },
      { route: `${IN}/cases`, shows: 'The arrow keys move' },
      { route: `${IN}/cases/[id]`, id: labelledCase, search: FOR_AUDIT, shows: 'Rule 1' },
      { route: `${IN}/review/[id]`, id: proposalToRetire, shows: 'Cases that change outcome' },
      { route: `${IN}/review/new`, search: `${FOR_AUDIT}&edit=1`, shows: 'Without it' },
      { route: `${IN}/review`, shows: 'Retire rule 1' },
      { route: IN, shows: 'Next step' },
      { route: `${IN}/overview`, shows: 'Rules in force' },
      { route: `${IN}/rules`, shows: 'Rule 2' },
      { route: `${IN}/rules/[id]`, id: first, act: awaitArrows, shows: 'What if?' },
      { route: `${IN}/rules/tests`, shows: 'Passes' },
      {
        route: `${IN}/rules/dependents`,
        act: (page) => page.getByLabel('A member').selectOption({ label: 'Simulated annotator 1' }),
        shows: 'Rule 1.',
      },
      { route: `${IN}/rules/releases`, shows: 'Which claims need an audit' },
      { route: `${IN}/rules/releases/[id]`, id: first, shows: 'Added' },
      { route: `${IN}/rules/releases/[id]/dossier`, id: first, shows: 'Krippendorff’s alpha' },
      { route: `${IN}/rules/releases/[id]/book`, id: first, shows: 'Rule 2' },
      { route: `${IN}/history`, shows: 'Retire rule 1' },
      { route: `${IN}/history`, act: pressing(/in full/), shows: 'What it records' },
      { route: `${IN}/rules`, act: pressing('Export'), shows: 'Rule book' },
      { route: `${IN}/history/audit`, shows: 'A checkpoint to keep' },
    ],
  },
  inquiryOf('loan', 'What it found about the basic rules', true),
  inquiryOf('balls', 'Every rule that fits'),
  inquiryOf('arches', 'Every rule that fits'),
  {
    name: 'monitoring',
    from: { example: 'refunds' },
    stops: [
      { route: `${IN}/knowledge/sources/[id]/columns`, id: source, shows: 'Columns of' },
      { route: `${IN}/decide/monitor`, shows: 'Marketplace' },
      { route: `${IN}/decide/files/[id]`, id: decidedFile, shows: 'Against the true outcomes' },
    ],
  },
  {
    name: 'the other pages, with a spreadsheet',
    from: { example: 'late-bills', withHistory: true },
    wordsOnly: true,
    stops: [
      { route: '/sign-in', signedOut: true, shows: 'Email address' },
      { route: '/join/[secret]', signedOut: true, id: invitation, shows: 'has invited you' },
      { route: '/', shows: 'Bring a spreadsheet' },
      { route: '/account', shows: 'Current password' },
      { route: '/admin', shows: 'Test owner' },
      { route: `${IN}/settings`, shows: 'Members' },
      { route: `${IN}/settings/erasure`, shows: 'No case has been erased' },
      { route: '/forgot-password', signedOut: true, shows: 'An administrator can give you a link' },
      { route: '/inbox', shows: 'Nothing here yet' },
      { route: `${IN}/settings/webhooks`, shows: 'No webhooks yet' },
      { route: `${IN}/knowledge`, shows: 'customers.csv' },
      { route: `${IN}/knowledge/sources/[id]`, id: source, shows: 'an imported table' },
      { route: `${IN}/knowledge/import`, shows: 'Choose files' },
      { route: `${IN}/knowledge/import`, act: chooseSpreadsheet, shows: 'Import 40' },
      { route: `${IN}/knowledge/declarations`, shows: 'Kinds' },
      { route: `${IN}/inquiries`, shows: 'Proposed' },
      { route: `${IN}/inquiries/[id]`, id: openInquiry, shows: 'learned rules' },
      { route: `${IN}/inquiries/new`, search: '?method=foil', shows: 'Quick search' },
      { route: `${IN}/history`, shows: 'created' },
      { route: `${IN}/history/audit`, act: pressing('Verify'), shows: 'Verified' },
    ],
  },
  inquiryOf('explanations', 'For any case like it'),
  {
    name: 'the inquiry and the declarations of “houses”',
    from: { example: 'houses', withHistory: true },
    stops: [
      { route: `${IN}/inquiries/[id]`, id: openInquiry, shows: 'any aperture' },
      { route: `${IN}/knowledge/declarations`, shows: 'is a kind of' },
    ],
  },
];

/** Opens a stop, and waits until all of it has loaded without an error. */
export async function visit(page: Page, workspace: BrowserWorkspace, stop: Stop) {
  const id = String(await stop.id?.(workspace));
  const path = stop.route.replace(IN, workspace.path()).replace(/\[\w+]/, id);
  await page.goto(path + (stop.search ?? ''));
  await stop.act?.(page);
  await expect(page.locator('main, [role=dialog]').last()).toContainText(stop.shows);
  await expect(page.locator('[aria-label=Loading], [aria-busy=true]')).toHaveCount(0);
  await expect(page.getByRole('main').getByRole('alert')).toHaveCount(0);
  expect(new URL(page.url()).pathname).toBe(path);
}
