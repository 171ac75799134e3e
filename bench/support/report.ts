/** Results as Markdown tables, ready for the docs. */

export function printTable(
  header: readonly string[],
  rows: readonly (readonly (string | number)[])[],
): void {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) =>
    Math.max(3, ...cells.map((row) => row[column]?.length ?? 0)),
  );
  const line = (row: readonly string[]) =>
    `| ${widths.map((width, column) => (row[column] ?? '').padEnd(width)).join(' | ')} |`;
  const lines = cells.map(line).toSpliced(1, 0, line(widths.map((width) => '-'.repeat(width))));
  console.log(`\n${lines.join('\n')}`);
}

/** Three significant digits, or a dash for what was not measured. */
export function figure(value: number | undefined, unit = ''): string {
  return value === undefined ? '-' : `${Number(value.toPrecision(3))}${unit}`;
}

export interface BenchmarkTarget {
  readonly measure: string;
  /** Undefined if it could not be measured, as when a peer is not installed. */
  readonly value: number | undefined;
  readonly unit?: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** A target that is missed makes the run fail. One that was not measured is shown as skipped. */
export function reportTargets(targets: readonly BenchmarkTarget[]): void {
  const rows = targets.map(({ measure, value, unit, atLeast, atMost }) => {
    const bounds = [
      ...(atLeast === undefined ? [] : [`at least ${figure(atLeast, unit)}`]),
      ...(atMost === undefined ? [] : [`at most ${figure(atMost, unit)}`]),
    ];
    const isMet =
      value !== undefined && value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
    if (value !== undefined && !isMet) process.exitCode = 1;
    return [
      measure,
      bounds.join(', '),
      figure(value, unit),
      value === undefined ? 'skipped' : isMet ? 'met' : 'MISSED',
    ];
  });
  printTable(['Measure', 'Target', 'Measured', 'Result'], rows);
}
