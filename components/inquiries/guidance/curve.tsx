'use client';
import {
  CartesianGrid,
  Line,
  LineChart,
  ResponsiveContainer,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { percent } from '@/components/ui/format';

const AXIS = {
  stroke: 'var(--color-line-strong)',
  tick: { fill: 'var(--color-muted)', fontSize: 12 },
};
const TOOLTIP = {
  background: 'var(--color-surface)',
  border: '1px solid var(--color-line)',
  borderRadius: 8,
};

export default function Curve({
  points,
}: {
  points: readonly { labels: number; accuracy: number }[];
}) {
  const told = points
    .map(({ labels, accuracy }) => `${percent(accuracy)} from ${labels} labels`)
    .join(', ');
  return (
    <div role="img" aria-label={`Accuracy against labels: ${told}`} className="h-64">
      <ResponsiveContainer>
        <LineChart
          data={[...points]}
          accessibilityLayer={false}
          margin={{ top: 8, right: 16, bottom: 16, left: 0 }}
        >
          <CartesianGrid vertical={false} stroke="var(--color-line)" />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="labels"
            domain={[0, 'dataMax']}
            label={{
              value: 'Labels learned from',
              position: 'insideBottom',
              offset: -12,
              ...AXIS.tick,
            }}
          />
          <YAxis
            {...AXIS}
            domain={[0, 1]}
            width={48}
            tickFormatter={(value: number) => percent(value)}
          />
          <Tooltip
            contentStyle={TOOLTIP}
            formatter={(value) => percent(Number(value))}
            labelFormatter={(labels) => `${Number(labels)} labels`}
          />
          <Line
            dataKey="accuracy"
            name="Accuracy"
            stroke="var(--color-accent)"
            strokeWidth={2}
            dot={{ fill: 'var(--color-accent)' }}
            isAnimationActive={false}
          />
        </LineChart>
      </ResponsiveContainer>
    </div>
  );
}
