import { formatCount } from '@/server/counts';
import { may, type Permission, type Role } from '@/server/workspace/core/roles';
import type { ConceptStanding } from './standing';

export type Stage = 'cases' | 'labels' | 'rules' | 'review' | 'in-use';

interface StepLink {
  readonly label: string;
  /** A page of the workspace, as in `/classify`. */
  readonly page: string;
  readonly needs: Permission;
}

interface NextStep {
  readonly stage: Stage;
  readonly title: string;
  readonly text: string;
  /** The first is the one to take. The others are alternatives to it. */
  readonly links: readonly StepLink[];
}

/** With fewer labels than this, answering more cases helps more than learning from those there are. */
const LABELS_WORTH_LEARNING = 20;

const link = (label: string, page: string, needs: Permission = 'read') => ({ label, page, needs });

const INQUIRY_STEPS = {
  learning: ['Rules are being learned', 'You can leave while it runs.', 'See the progress'],
  asking: [
    'Answer the learner’s questions',
    'Each answer narrows down the rules that fit.',
    'Go to the questions',
  ],
  ready: [
    'Look at the learned rules',
    'If they make sense, propose them. Nothing changes until they are reviewed.',
    'See the learned rules',
  ],
  contradictory: [
    'Some answers contradict each other',
    'No rule can agree with all of them. Change one, and learning goes on.',
    'See the answers',
  ],
} as const;

/** Every step that the standing calls for, the most pressing first. The last always applies. */
function* listSteps(standing: ConceptStanding): Generator<NextStep> {
  const { cases, labelled, open, toReview, inquiry, proposals, release, decisions } = standing;
  const address = (page: string) => `${page}?concept=${encodeURIComponent(standing.concept)}`;
  const classify = link('Classify cases', address('/classify'), 'contribute');
  const learn = link('Learn rules from the labels', address('/inquiries/new'), 'contribute');
  const write = link('Write the rules yourself', address('/review/new'), 'contribute');
  const monitor = link('See how they are doing', address('/decide/monitor'), 'audit');
  const decide = link('Decide a case', address('/decide'), 'contribute');

  const [proposal] = proposals;
  if (proposal) {
    yield {
      stage: 'review',
      title: `“${proposal.title}” is in review`,
      text: 'Once it is approved and promoted, its rules decide cases.',
      links: [link('Open the proposal', `/review/${proposal.id}`)],
    };
  }
  if (inquiry && inquiry.status in INQUIRY_STEPS) {
    const [title, text, label] = INQUIRY_STEPS[inquiry.status as keyof typeof INQUIRY_STEPS];
    const links = [link(label, `/inquiries/${inquiry.id}`, 'contribute')];
    yield { stage: 'rules', title, text, links };
  }
  if (standing.decline) {
    const title = 'The rules have got worse';
    yield { stage: 'in-use', title, text: standing.decline, links: [monitor, learn] };
  }
  if (toReview > 0) {
    yield {
      stage: 'labels',
      title: `Adjudicate ${formatCount(toReview, 'case')}`,
      text: 'Their answers disagree, or their rows have changed since they were answered.',
      links: [link('Adjudicate', address('/classify/disputes'), 'review'), classify],
    };
  }

  if (release) {
    if (decisions === 0) {
      const text = 'Decide one case or a whole file here, or call the rules from your own service.';
      yield { stage: 'in-use', title: 'Put the rules to work', text, links: [decide] };
    }
    if (open > 0) {
      const text = 'Each answer checks the rules in force, and improves the next release.';
      const title = `Answer ${formatCount(open, 'case')}`;
      yield { stage: 'labels', title, text, links: [classify] };
    }
    yield {
      stage: 'in-use',
      title: 'Keep an eye on the rules',
      text: 'Spot checks and reported outcomes show whether they stay right.',
      links: [monitor, decide],
    };
    return;
  }

  if (cases === 0) {
    yield {
      stage: 'cases',
      title: 'Bring some cases',
      text: 'Each row of a spreadsheet becomes a case. If it holds your past decisions, they become labels.',
      links: [link('Import a spreadsheet', '/knowledge/import', 'curate'), write],
    };
  }
  if (open > 0 && labelled < LABELS_WORTH_LEARNING) {
    yield {
      stage: 'labels',
      title: 'Classify some cases',
      text: 'Rules are learned from the team’s answers. If you have a written policy, you can start from that instead.',
      links: [classify, ...(labelled > 0 ? [learn] : []), write],
    };
  }
  if (labelled > 0) {
    yield {
      stage: 'rules',
      title: `Learn rules from ${formatCount(labelled, 'label')}`,
      text: 'You will see how well they do before anything is proposed.',
      links: [learn, write, ...(open > 0 ? [classify] : [])],
    };
  }
  yield {
    stage: cases === 0 ? 'cases' : labelled < cases ? 'labels' : 'rules',
    title: 'Nothing waits for you',
    text: 'The next step is up to your colleagues. No rules have been released yet.',
    links: [],
  };
}

/** The most pressing step that someone in this role can take, with only the links that they may follow. */
export function chooseNextStep(standing: ConceptStanding, role: Role): NextStep {
  const steps = [...listSteps(standing)];
  const isAllowed = ({ needs }: StepLink) => may(role, needs);
  const step = steps.find(({ links: [first] }) => first && isAllowed(first)) ?? steps.at(-1)!;
  return { ...step, links: step.links.filter(isAllowed) };
}
