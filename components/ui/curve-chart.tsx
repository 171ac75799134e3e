'use client';
import {
  CartesianGrid,
  Line,
  LineChart,
  ReferenceDot,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';

const AXIS = {
  stroke: 'var(--color-line-strong)',
  tick: { fill: 'var(--color-muted)', fontSize: 12 },
};
const TOOLTIP = {
  background: 'var(--color-surface)',
  border: '1px solid var(--color-line)',
  borderRadius: 8,
};

interface Axis {
  title: string;
  format: (value: number) => string;
  /** Left out, the axis fits the points. */
  domain?: [number | 'dataMin', number | 'dataMax'];
  isWhole?: boolean;
}

interface CurveProps {
  /** What a screen reader says in place of the picture. */
  label: string;
  points: readonly { x: number; y: number; isMarked?: boolean }[];
  across: Axis;
  up: Axis;
}

export default function CurveChart({ label, points, across, up }: CurveProps) {
  const marked = points.find(({ isMarked }) => isMarked);
  return (
    <div role="img" aria-label={label} className="h-56">
      <ResponsiveContainer>
        <LineChart
          data={[...points]}
          accessibilityLayer={false}
          margin={{ top: 10, right: 20, bottom: 16, left: 4 }}
        >
          <CartesianGrid vertical={false} stroke="var(--color-line)" />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="x"
            domain={across.domain ?? ['auto', 'auto']}
            allowDecimals={!across.isWhole}
            tickFormatter={(value: number) => across.format(value)}
            label={{ value: across.title, position: 'insideBottom', offset: -12, ...AXIS.tick }}
          />
          <YAxis
            {...AXIS}
            domain={up.domain ?? ['auto', 'auto']}
            width={64}
            tickFormatter={(value: number) => up.format(value)}
            label={{
              value: up.title,
              angle: -90,
              position: 'insideLeft',
              textAnchor: 'middle',
              ...AXIS.tick,
            }}
          />
          <Tooltip
            contentStyle={TOOLTIP}
            formatter={(value) => up.format(Number(value))}
            labelFormatter={(value) => `${across.title}: ${across.format(Number(value))}`}
          />
          <Line
            dataKey="y"
            name={up.title}
            stroke="var(--color-accent)"
            strokeWidth={2}
            dot={{ fill: 'var(--color-accent)' }}
            isAnimationActive={false}
          />
          {marked && (
            <ReferenceDot
              x={marked.x}
              y={marked.y}
              r={8}
              fill="none"
              stroke="var(--color-accent)"
              strokeWidth={2}
            />
          )}
        </LineChart>
      </ResponsiveContainer>
    </div>
  );
}
