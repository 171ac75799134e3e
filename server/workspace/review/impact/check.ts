/**
 * One line of a proposal's checklist. A failed check forbids its promotion, except that a reviewer
 * may override `gives-up`.
 */
export interface Check {
  readonly kind:
    | 'runs'
    | 'gives-up'
    | 'nothing-new'
    | 'overlap'
    | 'adjudicated'
    | 'tests'
    | 'protected'
    | 'groups';
  readonly status: 'passed' | 'warning' | 'failed';
  readonly summary: string;
  readonly details: readonly string[];
}
