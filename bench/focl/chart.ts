/** Small line charts in one SVG, on a background of its own so that it reads in any theme. */

interface Series {
  readonly name: keyof typeof LINES;
  readonly values: readonly number[];
}

export interface Panel {
  readonly title: string;
  readonly xTitle: string;
  readonly xs: readonly number[];
  readonly xTicks: readonly number[];
  readonly yTicks: readonly number[];
  readonly yLabel: (value: number) => string;
  readonly series: readonly Series[];
}

/** They differ in their dashes as well as in their colours. */
const LINES = {
  'With the theory': 'stroke="#2f55c8" stroke-width="2.2"',
  'With no theory': 'stroke="#c2570c" stroke-width="2" stroke-dasharray="7 4"',
  'The theory alone': 'stroke="#6b7280" stroke-width="1.6" stroke-dasharray="2 3"',
};

const COLUMNS = 2;
const PANEL = { width: 420, height: 270 };
const PLOT = { left: 62, right: 400, top: 44, bottom: 222 };
const LEGEND_HEIGHT = 40;

const text = (x: number, y: number, words: string, more = '') =>
  `<text x="${x}" y="${y}" ${more}>${words}</text>`;

function scale(ticks: readonly number[], from: number, to: number): (value: number) => number {
  const [least, most] = [ticks[0]!, ticks.at(-1)!];
  return (value) => Math.round(10 * (from + ((value - least) / (most - least)) * (to - from))) / 10;
}

function drawPanel(
  { title, xTitle, xs, xTicks, yTicks, yLabel, series }: Panel,
  index: number,
): string {
  const x = scale(xTicks, PLOT.left, PLOT.right);
  const y = scale(yTicks, PLOT.bottom, PLOT.top);
  const left = (index % COLUMNS) * PANEL.width;
  const top = LEGEND_HEIGHT + Math.floor(index / COLUMNS) * PANEL.height;
  return [
    `<g transform="translate(${left} ${top})">`,
    text(PLOT.left, 24, title, 'font-size="14" font-weight="600" fill="#111827"'),
    ...yTicks.flatMap((tick) => [
      `<path d="M${PLOT.left} ${y(tick)}H${PLOT.right}" stroke="#e5e7eb"/>`,
      text(PLOT.left - 8, y(tick) + 4, yLabel(tick), 'text-anchor="end"'),
    ]),
    ...xTicks.map((tick) => text(x(tick), PLOT.bottom + 18, String(tick), 'text-anchor="middle"')),
    text((PLOT.left + PLOT.right) / 2, PLOT.bottom + 38, xTitle, 'text-anchor="middle"'),
    ...series.map(({ name, values }) => {
      const points = values.map((value, at) => `${x(xs[at]!)},${y(value)}`).join(' ');
      return `<polyline points="${points}" fill="none" stroke-linejoin="round" ${LINES[name]}/>`;
    }),
    '</g>',
  ].join('\n');
}

export function drawChart(description: string, panels: readonly Panel[]): string {
  const width = COLUMNS * PANEL.width;
  const height = LEGEND_HEIGHT + Math.ceil(panels.length / COLUMNS) * PANEL.height;
  const legend = Object.entries(LINES).flatMap(([name, line], at) => {
    const left = PLOT.left + at * 170;
    return [`<path d="M${left} 22h32" ${line}/>`, text(left + 40, 26, name)];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" font-family="system-ui, sans-serif" font-size="12" fill="#4b5563">`,
    `<title>${description}</title>`,
    `<rect width="${width}" height="${height}" rx="8" fill="#fff"/>`,
    ...legend,
    ...panels.map(drawPanel),
    '</svg>\n',
  ].join('\n');
}
