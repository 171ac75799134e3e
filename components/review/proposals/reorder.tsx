import { ArrowDown, ArrowUp } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { Row, Rows, Section } from '@/components/ui/card';
import { RuleLine } from '@/components/ui/sentence';
import type { RuleSentence } from '@/server/model/wording/sentence';

export type InForce = readonly {
  readonly id: number;
  readonly rule: RuleSentence;
  readonly locked: boolean;
}[];

export function Reorder({
  order,
  inForce,
  onChange,
}: {
  order: readonly number[];
  inForce: InForce;
  onChange: (order: number[]) => void;
}) {
  // Rules may have come or gone since the order was first written.
  const placeOf = (id: number) => (order.includes(id) ? order.indexOf(id) : Infinity);
  const rules = inForce.toSorted((a, b) => placeOf(a.id) - placeOf(b.id));
  const ids = rules.map(({ id }) => id);
  const move = (from: number, to: number) =>
    onChange(ids.toSpliced(from, 1).toSpliced(to, 0, ids[from]!));
  return (
    <Section title="The order" lead="Rules are tried from the top.">
      <Rows>
        {rules.map(({ id, rule }, at) => (
          <Row key={id} className="flex items-start gap-2">
            <span className="w-14 shrink-0 pt-0.5 text-xs text-muted">Rule {id}</span>
            <span className="min-w-0 flex-1">
              <RuleLine rule={rule} />
            </span>
            <Button
              size="small"
              icon={ArrowUp}
              aria-label={`Move rule ${id} up`}
              disabled={at === 0}
              onClick={() => move(at, at - 1)}
            />
            <Button
              size="small"
              icon={ArrowDown}
              aria-label={`Move rule ${id} down`}
              disabled={at === rules.length - 1}
              onClick={() => move(at, at + 1)}
            />
          </Row>
        ))}
      </Rows>
    </Section>
  );
}
