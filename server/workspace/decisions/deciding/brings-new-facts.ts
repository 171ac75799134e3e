/** Whether challenging a decision adds to the knowledge, which takes a reviewer. Pages import this file. */
export const bringsNewFacts = ({ facts, queued }: { facts: string; queued?: object }): boolean =>
  facts !== '' && !queued;
