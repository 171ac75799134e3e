/** The files that a release can be exported as. Pages import this file, so it imports nothing. */
export const EXPORT_FORMATS = {
  prolog: { ending: 'pl', type: 'text/x-prolog' },
  json: { ending: 'json', type: 'application/json' },
  sql: { ending: 'sql', type: 'application/sql' },
  'sql-case': { ending: 'case.sql', type: 'application/sql' },
  js: { ending: 'js', type: 'text/javascript' },
  dts: { ending: 'd.ts', type: 'text/plain' },
  dmn: { ending: 'dmn', type: 'application/xml' },
} as const;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
