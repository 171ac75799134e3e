import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The pure folders of server/, in order. Each may import only those before it. */
const PURE = ['logic', 'model', 'runtime', 'learn', 'formats', 'workspace'];

/** The folders of server/ that each folder may import. Imports run one way. */
const MAY_IMPORT = {
  ...Object.fromEntries(PURE.map((folder, index) => [folder, PURE.slice(0, index)])),
  store: PURE,
  auth: ['store', 'workspace'],
  inbox: ['auth', 'store', 'workspace'],
  mail: ['inbox', 'auth', 'store', 'workspace'],
  webhooks: ['store', 'workspace'],
  jobs: ['webhooks', 'mail', 'inbox', 'auth', 'store', ...PURE],
  api: ['webhooks', 'mail', 'inbox', 'auth', 'jobs', 'store', ...PURE],
};
const FOLDERS = [...Object.keys(MAY_IMPORT), 'cli'];

/** The folders of server/workspace/, in order. Each may import only those before it. */
const SUBJECTS = [
  'core',
  'team/members',
  'team/settings',
  'data/concepts',
  'data/rule-base',
  'data/sources',
  'data/tables',
  'data/knowledge',
  'data/calculated-columns',
  'data/declarations',
  'data/queries',
  'labelling/agreement',
  'labelling/labels',
  'labelling/reasons',
  'labelling/classes',
  'labelling/guidelines',
  'labelling/groups',
  'labelling/imports',
  'decisions/referrals',
  'decisions/deciding',
  'decisions/outcomes',
  'decisions/monitoring',
  'decisions/test-cases',
  'inquiries/inquiry',
  'inquiries/induction',
  'inquiries/learning',
  'inquiries/hypotheses',
  'inquiries/guidance',
  'review/proposals',
  'review/releases',
  'review/impact',
  'review/decision-table',
  'review/exports',
  'review/classes',
  'cases',
  'overview',
  'audit/history',
  'audit/provenance',
  'audit/what-if',
  'audit/dossier',
  'notices',
  'erasure',
  'verification',
  'examples',
];

const noOutsideWorld = [
  {
    regex: '^(@prisma/|pg$|next($|[/-])|react($|-)|@trpc/|graphile-worker|piscina|pino)',
    message: 'Pure folders know nothing of the database, the web or the queue.',
  },
  {
    regex:
      '^(node:)?(fs|os|net|tls|dns|dgram|https?|http2|child_process|cluster|worker_threads|perf_hooks|timers|process|vm)($|/)',
    message: 'Pure folders reach no file, socket, process or clock.',
  },
  {
    regex: '^(node:)?crypto$',
    allowImportNames: ['createHash', 'hash'],
    message: 'Pure folders may hash, but take no unseeded randomness.',
  },
];

function importPatterns(folder) {
  const banned = FOLDERS.filter((other) => other !== folder && !MAY_IMPORT[folder].includes(other));
  const oneWay = {
    regex: `^(@/server/|(\\.\\./)+)(${banned.join('|')})/|^(@/|(\\.\\./)+)(app|components)/`,
    message: `server/${folder} may import only: ${MAY_IMPORT[folder].join(', ') || 'itself'}.`,
  };
  return PURE.includes(folder) ? [oneWay, ...noOutsideWorld] : [oneWay];
}

const restrictImports = (files, patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layer = (folder) => restrictImports(`server/${folder}/**`, importPatterns(folder));

/** A subject may import only the folders that are listed before it, so none can be in a cycle. */
function subject(folder, index) {
  const allowed = SUBJECTS.slice(0, index + 1);
  const group = `${folder.split('/')[0]}/`;
  const siblings = allowed.filter((one) => one.startsWith(group)).map((one) => one.split('/')[1]);
  const inOrder = {
    regex: [
      `^@/server/workspace/(?!(${allowed.join('|')})/)[^/]+/`,
      `^\\.\\./(?!(${[...allowed, ...siblings].join('|')})/)[^/]+/`,
    ].join('|'),
    message: `server/workspace/${folder} may import only the folders before it in SUBJECTS, in eslint.config.js.`,
  };
  const patterns = [...importPatterns('workspace'), inOrder];
  return restrictImports(`server/workspace/${folder}/**`, patterns);
}

/** A folder that is missing from SUBJECTS would escape the order, so it is an error by itself. */
const unlistedSubjects = {
  files: ['server/workspace/*/**'],
  ignores: SUBJECTS.map((folder) => `server/workspace/${folder}/**`),
  rules: {
    'no-restricted-syntax': [
      'error',
      { selector: 'Program', message: 'Add this folder to SUBJECTS in eslint.config.js.' },
    ],
  },
};

/** Only these may send SQL. server/store/README.md gives the reasons. */
const RAW_SQL = [
  'server/store/{log,hot-paths,backup}/**',
  'server/store/{connection,migrate,pool}.ts',
  'server/jobs/orphans.ts',
  'server/cli/postgres/**',
];

const prismaOnly = {
  files: ['server/{store,jobs,auth,api,cli}/**'],
  ignores: RAW_SQL,
  rules: {
    'no-restricted-syntax': [
      'error',
      ...[
        'MemberExpression[property.name=/^\\$(query|execute)Raw/]',
        // A tRPC procedure also has a `query` method, but that one takes a function.
        'CallExpression[callee.property.name="query"]:not([arguments.0.type=/Function/])',
      ].map((selector) => ({
        selector,
        message: 'Use Prisma for ordinary tables. Raw SQL belongs in server/store/log/.',
      })),
    ],
  },
};

const deterministic = 'Pure folders take the time and a seed as arguments.';

export default defineConfig(
  globalIgnores([
    '.next*/',
    'dist/',
    '.precedent/',
    'server/store/generated/',
    'test-results/',
    'playwright-report/',
    'next-env.d.ts',
  ]),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{app,components,server,bench,scripts}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
  },
  { files: ['{app,components}/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  ...Object.keys(MAY_IMPORT).map(layer),
  ...SUBJECTS.map(subject),
  {
    files: PURE.map((folder) => `server/${folder}/**`),
    rules: {
      'no-restricted-globals': [
        'error',
        ...['process', 'performance', 'crypto', 'fetch', 'setTimeout', 'setInterval'].map(
          (name) => ({ name, message: deterministic }),
        ),
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: deterministic },
        { object: 'Date', property: 'now', message: deterministic },
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'NewExpression[callee.name="Date"][arguments.length=0]',
          message: deterministic,
        },
      ],
    },
  },
  unlistedSubjects,
  prismaOnly,
  {
    files: ['app/**', 'components/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '^(@/|(\\.\\./)+)server/(store|jobs|cli)/',
              allowTypeImports: true,
              message: 'Pages and route handlers reach the store and the jobs through server/api.',
            },
          ],
        },
      ],
    },
  },
);
