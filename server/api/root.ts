import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import { accountRouter } from './routers/account';
import { administrationRouter } from './routers/administration';
import { casesRouter } from './routers/cases';
import { calculatedColumnsRouter } from './routers/calculated-columns';
import { classesRouter } from './routers/classes';
import { groupsRouter } from './routers/groups';
import { guidelinesRouter } from './routers/guidelines';
import { conceptsRouter } from './routers/concepts';
import { decisionTableRouter } from './routers/decision-table';
import { declarationsRouter } from './routers/declarations';
import { hypothesesRouter } from './routers/hypotheses';
import { erasuresRouter } from './routers/erasures';
import { importsRouter } from './routers/imports';
import { labelsRouter } from './routers/labels';
import { knowledgeRouter } from './routers/knowledge';
import { learningRouter } from './routers/learning';
import { linksRouter } from './routers/links';
import { overviewRouter } from './routers/overview';
import { queriesRouter } from './routers/queries';
import { settingsRouter } from './routers/settings';
import { historyRouter } from './routers/history';
import { inductionRouter } from './routers/induction';
import { inquiriesRouter } from './routers/inquiries';
import { reviewRouter } from './routers/review';
import { draftsRouter } from './routers/drafts';
import { rulesRouter } from './routers/rules';
import { decisionsRouter } from './routers/decisions';
import { monitoringRouter } from './routers/monitoring';
import { provenanceRouter } from './routers/provenance';
import { auditRouter } from './routers/audit';
import { guidanceRouter } from './routers/guidance';
import { workspacesRouter } from './routers/workspaces';
import { inboxRouter } from './routers/inbox';
import { releaseSummariesRouter } from './routers/release-summaries';
import { reviewersRouter } from './routers/reviewers';
import { webhooksRouter } from './routers/webhooks';
import { router } from './trpc';

export const appRouter = router({
  account: accountRouter,
  administration: administrationRouter,
  links: linksRouter,
  workspaces: workspacesRouter,
  overview: overviewRouter,
  settings: settingsRouter,
  erasures: erasuresRouter,
  knowledge: knowledgeRouter,
  calculatedColumns: calculatedColumnsRouter,
  queries: queriesRouter,
  imports: importsRouter,
  concepts: conceptsRouter,
  classes: classesRouter,
  guidelines: guidelinesRouter,
  groups: groupsRouter,
  cases: casesRouter,
  labels: labelsRouter,
  inquiries: inquiriesRouter,
  induction: inductionRouter,
  learning: learningRouter,
  hypotheses: hypothesesRouter,
  declarations: declarationsRouter,
  review: reviewRouter,
  drafts: draftsRouter,
  decisionTable: decisionTableRouter,
  rules: rulesRouter,
  decisions: decisionsRouter,
  monitoring: monitoringRouter,
  provenance: provenanceRouter,
  audit: auditRouter,
  guidance: guidanceRouter,
  history: historyRouter,
  inbox: inboxRouter,
  releaseSummaries: releaseSummariesRouter,
  reviewers: reviewersRouter,
  webhooks: webhooksRouter,
});

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;
