import { casesSubject } from './cases/subject';
import { conceptsSubject } from './data/concepts/subject';
import { calculatedColumnsSubject } from './data/calculated-columns/subject';
import { erasureSubject } from './erasure/subject';
import { Catalogue } from './core/catalogue';
import { declarationsSubject } from './data/declarations/subject';
import { hypothesesSubject } from './inquiries/hypotheses/subject';
import { importsSubject } from './labelling/imports/subject';
import { inductionSubject } from './inquiries/induction/subject';
import { inquiriesSubject } from './inquiries/inquiry/subject';
import { knowledgeSubject } from './data/knowledge/subject';
import { labelsSubject } from './labelling/labels/subject';
import { reasonsSubject } from './labelling/reasons/subject';
import { learningSubject } from './inquiries/learning/subject';
import { membersSubject } from './team/members/subject';
import { inquiryProposalsSubject } from './review/proposals/from-inquiry';
import { proposalsSubject } from './review/proposals/subject';
import { querySubject } from './data/queries/subject';
import { releasesSubject } from './data/rule-base/subject';
import { releaseComparisonsSubject } from './review/releases/subject';
import { decisionTableSubject } from './review/decision-table/subject';
import { impactSubject } from './review/impact/subject';
import { decisionsSubject } from './decisions/deciding/subject';
import { monitoringSubject } from './decisions/monitoring/subject';
import { outcomesSubject } from './decisions/outcomes/subject';
import { referralsSubject } from './decisions/referrals/subject';
import { testCasesSubject } from './decisions/test-cases/subject';
import { provenanceSubject } from './audit/provenance/subject';
import { dossierSubject } from './audit/dossier/subject';
import { exportsSubject } from './review/exports/subject';
import { guidanceSubject } from './inquiries/guidance/subject';
import { reviewersSubject } from './review/proposals/reviewers';
import { noticesSubject } from './notices/subject';
import { settingsSubject } from './team/settings/subject';
import { guidelinesSubject } from './labelling/guidelines/subject';
import { classReviewSubject } from './review/classes/subject';

/** The store, the jobs, History and the audit find every event, fold and task here. */
export const catalogue = new Catalogue([
  settingsSubject,
  membersSubject,
  knowledgeSubject,
  calculatedColumnsSubject,
  querySubject,
  conceptsSubject,
  labelsSubject,
  reasonsSubject,
  guidelinesSubject,
  importsSubject,
  inquiriesSubject,
  inductionSubject,
  learningSubject,
  hypothesesSubject,
  declarationsSubject,
  inquiryProposalsSubject,
  proposalsSubject,
  releasesSubject,
  releaseComparisonsSubject,
  impactSubject,
  decisionTableSubject,
  referralsSubject,
  decisionsSubject,
  outcomesSubject,
  monitoringSubject,
  testCasesSubject,
  provenanceSubject,
  dossierSubject,
  exportsSubject,
  classReviewSubject,
  guidanceSubject,
  casesSubject,
  erasureSubject,
  reviewersSubject,
  noticesSubject,
]);
