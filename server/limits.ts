/** Every limit on size, nesting, work and rate. Input past one is refused before it is worked on. */
export const LIMITS = {
  /** Characters in a name or a title. */
  nameLength: 120,
  /** Characters in a comment, a note or a guideline. */
  noteLength: 10_000,
  /** Bytes in one event. Anything larger is stored as content, by its hash. */
  eventBytes: 1_000_000,
  /** Items in one page of a list. */
  pageSize: 200,
  /** The wall-clock guard on a thread's work. It fails the work, and never shapes a result. */
  quickTaskSeconds: 120,
  longTaskSeconds: 3600,
  /** The heap of one thread. */
  threadMegabytes: 4096,
  /** Rules that one proposal adds. */
  proposalRules: 1000,
  /** Characters in a rule's rationale, in one cell of a decision table, and in a pasted policy. */
  rationaleLength: 2_000,
  cellLength: 10_000,
  policyLength: 200_000,
  /** Cases behind the histogram of a threshold. */
  histogramCases: 10_000,
  /** Characters in one rule of a proposal. */
  ruleLength: 20_000,
  /** Cases in one request for decisions, and characters of facts that one case brings. */
  decisionBatch: 1_000,
  caseFactsLength: 20_000,
  /** Rows of one linked table that a case brings. */
  linkedRows: 500,
  /** Bytes in a table of cases to decide. */
  decisionFileBytes: 5_000_000,
  /** Rows in a table of cases to decide. */
  decisionFileRows: 5_000,
  /** Steps to decide one case, wherever it is decided: live, in a score, a test or `predict`. */
  decisionSteps: 2_000_000,
  /** Saved test cases of one concept. */
  testCases: 500,
  /** The latest queries, and likewise decisions, that a proposal's impact is tried on. */
  impactReplays: 1_000,
  /** Cases of a concept behind a page's first figures, and as many again of the latest labelled. */
  sampleCases: 1_000,
  /** Tests of a rule on a case behind a proposal's per-rule figures. Past it, cases are sampled. */
  ruleTests: 500_000,
  /** Answers of a shortcut that are checked, where it cannot be derived from the basic rules. */
  shortcutAnswers: 100_000,
  /** Characters in a DMN file that is imported. */
  dmnLength: 5_000_000,
  /** Characters in the SQL for one concept. */
  sqlLength: 2_000_000,
  /** Bytes in a file given to the command. Node cannot hold a longer text. */
  commandFileBytes: 500_000_000,
  /** Digits in one number of a program. */
  numberDigits: 20_000,
  /** Errors, and likewise warnings, reported for one text. */
  problems: 100,
  /** Characters in a sentence template. */
  templateLength: 1_000,
  /** Steps, and levels, of one proof that a page shows. */
  proofStepsShown: 300,
  proofDepthShown: 30,
  /** Sources in one workspace, and bytes in one of them. */
  sources: 500,
  sourceBytes: 100_000_000,
  /** Bytes in a source that is opened in the editor. A larger one is replaced by uploading. */
  editedSourceBytes: 2_000_000,
  /** Operators that one text may declare. */
  operators: 1_000,
  /** Characters in a query. */
  queryLength: 100_000,
  /** Steps for a query on the Ask page: at first, and at most. */
  askSteps: { usual: 5_000_000, most: 100_000_000 },
  /** Solutions of one query that can be listed and judged. */
  solutions: 1_000,
  /** Bytes in a CSV, TSV or XLSX file. */
  tableBytes: 100_000_000,
  /** Bytes in an XLSX file once it is unpacked. */
  tableUnpackedBytes: 400_000_000,
  /** Columns, rows and cells in one table. */
  tableColumns: 1_000,
  tableRows: 1_000_000,
  tableCells: 10_000_000,
  /** The highest cost of a mistake, and the costs that one concept lists. */
  mistakeCost: 1_000_000,
  mistakeCosts: 1_000,
  /** Calculated columns in one workspace. */
  calculatedColumns: 200,
  /** Characters in a formula, its depth of brackets, and its parts with those of the columns it uses. */
  formulaLength: 2_000,
  formulaDepth: 30,
  formulaParts: 200,
  /** Summaries of linked rows inside one another. */
  nestedSummaries: 2,
  /** Rows on which a formula is tried while it is typed. */
  previewedRows: 2_000,
  /** Different answers in a table of answers. The confusion matrix has this many rows. */
  agreementValues: 2_000,
  /** Classes of one concept, and independent answers to one case. */
  conceptClasses: 100,
  /** Example cases that the guidelines show for one class. */
  classExamples: 5,
  /** Tick boxes on one card. Each has a key, and there are no more keys than this. */
  tickBoxes: 30,
  overlap: 20,
  /** Columns and words that are pointed at as the reasons for one answer. */
  answerReasons: 30,
  /** Gold cases of one concept, and cases that are assigned or added in one step. */
  goldCases: 200,
  casesAtOnce: 5_000,
  /** The filters of one view of the case table, the characters of its search, and a concept's saved views. */
  caseFilters: 50,
  searchLength: 500,
  /** Events that one request reads in a search of History. Its cursor says where to go on. */
  historySearchEvents: 5_000,
  savedViews: 100,
  /** In an imported table of answers: all answers, those to one case, annotators, and characters in a name. */
  importedAnswers: { all: 250_000, toOneCase: 50, annotators: 200, nameLength: 60 },
  /** Files in one import, and cases in its first table. */
  importFiles: 20,
  importCases: 250_000,
  /** How long a case stays reserved for a member whose page has fallen silent. */
  reservationSeconds: 600,
  /** Bytes in the body of a request from someone who is signed in. */
  requestBytes: 150_000_000,
  /** Bytes in the body of any other request. */
  signedOutRequestBytes: 20_000,
  /** Requests from one account to one web process in a minute. */
  requestsPerMinute: 12_000,
  /** Procedures that a page may call in one request. */
  callsPerRequest: 20,
  /** Characters in a password. */
  passwordLength: { min: 10, max: 200 },
  /** Failed sign-ins in a window: at one account from one address, at an account, from an address. */
  signInFailures: { pair: 10, account: 50, address: 100, windowMinutes: 15 },
  /** Days for which a sign-in lasts. */
  sessionDays: 30,
  /** Hours for which each kind of single-use link works. */
  linkHours: { setup: 24, invitation: 7 * 24, reset: 24 },
  /** API tokens that one account may hold. */
  tokensPerAccount: 50,
  /** Unused invitations to one workspace. */
  openInvitations: 200,
  /** Requests for a new password in the same window as failed sign-ins: for one email address, and from one address. */
  resetRequests: { email: 3, address: 20 },
  /** Invitations that one owner may have mailed in that window. */
  mailedInvitations: 100,
  /** Members whom one proposal asks by name. */
  askedReviewers: 50,
  /** Notices that one mail spells out. It counts the rest. */
  noticesPerMail: 50,
  /** Days for which notices are kept, and for which unsent mail and finished webhook deliveries are. */
  noticeDays: 180,
  deliveryDays: 30,
  /** Seconds for one attempt to send a mail, and for a webhook's receiver to answer. */
  mailSeconds: 45,
  webhookSeconds: 15,
  /** Webhooks of one workspace, and characters in the address of one. */
  webhooks: 10,
  webhookUrlLength: 2_000,
  /** Approvals that a workspace may require for a release. */
  requiredApprovals: 10,
  /** Irredundant covers in one answer, and steps in the search for them. */
  covers: 10_000,
  coverSteps: 5_000_000,
  /** Steps in one test of whether a rule subsumes another. */
  subsumptionSteps: 200_000,
  /** Hypotheses in one boundary of a version space, and features in one hypothesis. */
  boundary: 1_000,
  features: 2_000,
  /** Facts in the description of one case, and conditions in one made by matching two. */
  patternFacts: 400,
  descriptionConditions: 3_000,
  /** The latest answers of an inquiry, whose effects are kept one by one. */
  tracedAnswers: 200,
  /** Labelled cases, and cases in all, up to which an inquiry follows each new label. */
  followedLabels: 500,
  followedCases: 5_000,
  /** Unlabelled cases that such an inquiry weighs as its next question. */
  candidateCases: 200,
  /** Declarations on the page that edits them. Any more are edited as text. */
  declarationsListed: 1_000,
  /** Conditions, and likewise variables, in a proof that combined induction starts from. */
  inductionSize: 200,
  /** Steps in the search for one question, and in the survey of a solution's numbers. */
  questionSteps: 12_000_000,
  /** Numbers at which a range may end, and values in one class of a hierarchy. */
  scaleValues: 2_000,
  /** Verdicts of each kind on other queries that an inquiry looks through, and questions skipped in it. */
  pastVerdicts: 100,
  skippedQuestions: 200,
  /** The latest queries that are mined for suggested rules, and the steps given to each. */
  minedQueries: 500,
  minedQuerySteps: 200_000,
  /** Steps in one pass over those queries. The less frequent ones beyond it are left out. */
  miningSteps: 5_000_000,
  /** Steps and solutions of one call that a learner makes to a predicate defined by rules. */
  learningCallSteps: 200_000,
  learningCallAnswers: 10_000,
  /** Declarations that one rule of a bias file stands for. */
  biasDeclarations: 10_000,
  /** Classes in one task. */
  classes: 1_000,
  /** Steps of FOIL and FOCL when no budget is given, and tuples of one clause on a small task. */
  foilSteps: 1_000_000_000,
  foilTuples: 100_000,
  /** Examples on which rules may run out of steps before the rest are scored as undecided. */
  examplesGivenUp: 100,
  /** Steps in a check that decides nothing, such as a search for a witness or a replayed query. */
  scoringSteps: 200_000,
  /** Learning jobs that may wait in one workspace, and folds of their cross-validation. */
  waitingLearningJobs: 20,
  folds: 20,
  /** Steps that a query may take, unless it is given a budget. */
  querySteps: 20_000_000,
  /** The same for `precedent query`, which has the machine to itself. */
  commandQuerySteps: 100_000_000,
  /** Bytes of terms, choices, proofs and tables that a query may hold, unless it is given a budget. */
  queryMemory: 384 * 2 ** 20,
  /** The most that a query can be given: its cells are addressed in 28 bits. */
  largestQueryMemory: 2 ** 30,
  /** Steps in a proof that is generalised into a rule. */
  generalisedSteps: 10_000,
  /** Steps in a proof that `precedent query` prints. */
  proofStepsPrinted: 100_000,
} as const;
