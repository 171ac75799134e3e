import clsx from 'clsx';
import { Minus, Plus } from 'lucide-react';
import { Row, Rows } from '@/components/ui/card';
import { Disclosure } from '@/components/ui/disclosure';
import { conceptName, count } from '@/components/ui/format';
import { RuleLine } from '@/components/ui/sentence';
import type { HelperDiff } from '@/server/workspace/review/releases/foundation-diff';

const HELPER_LOOKS = {
  added: { label: 'Newly used', bar: 'border-l-good', text: 'text-good' },
  removed: { label: 'No longer used', bar: 'border-l-bad', text: 'text-bad' },
  changed: { label: 'Changed', bar: 'border-l-warn', text: 'text-warn' },
  kept: { label: '', bar: 'border-l-line', text: 'text-muted' },
};

const CLAUSE_LOOKS = {
  removed: { icon: Minus, label: 'Removed', text: 'text-bad' },
  added: { icon: Plus, label: 'Added', text: 'text-good' },
  kept: { icon: undefined, label: 'Unchanged', text: 'text-muted' },
};

function Helper({ helper: { name, status, clauses, omitted, notes } }: { helper: HelperDiff }) {
  const { label, bar, text } = HELPER_LOOKS[status];
  return (
    <Row className={clsx('space-y-2 border-l-4', bar)}>
      <p className="text-xs font-semibold">
        {label && <span className={text}>{label} · </span>}
        {conceptName(name)}
      </p>
      {clauses.map((clause) => {
        const look = CLAUSE_LOOKS[clause.status];
        return (
          <p key={clause.rule.clause} className="flex items-baseline gap-2">
            {status === 'changed' && (
              <span className={clsx('flex w-20 shrink-0 items-center gap-1 text-xs', look.text)}>
                {look.icon && <look.icon aria-hidden className="size-3" />}
                {look.label}
              </span>
            )}
            <span className="min-w-0">
              <RuleLine rule={clause.rule} />
            </span>
          </p>
        );
      })}
      {(['removed', 'added', 'kept'] as const).map(
        (kind) =>
          omitted[kind] > 0 && (
            <p key={kind} className="text-xs text-muted">
              And {count(omitted[kind], `more ${CLAUSE_LOOKS[kind].label.toLowerCase()} statement`)}
              .
            </p>
          ),
      )}
      {notes.map((note) => (
        <p key={note} className="text-muted">
          {note}
        </p>
      ))}
    </Row>
  );
}

export const HelperList = ({ helpers }: { helpers: readonly HelperDiff[] }) => (
  <Rows className="empty:hidden">
    {helpers.map((helper, at) => (
      <Helper key={at} helper={helper} />
    ))}
  </Rows>
);

/** The helper rules, declarations and reference data under some rules, with the changed ones in view. */
export function HelperChanges({ helpers }: { helpers: readonly HelperDiff[] }) {
  const changed = helpers.filter(({ status }) => status !== 'kept');
  const kept = helpers.filter(({ status }) => status === 'kept');
  return (
    <>
      {changed.length > 0 && (
        <>
          <h3 className="font-semibold">Helper rules and reference data</h3>
          <HelperList helpers={changed} />
        </>
      )}
      {kept.length > 0 && (
        <Disclosure
          summary={`${count(kept.length, changed.length > 0 ? 'other helper' : 'helper')} that these rules use`}
        >
          <HelperList helpers={kept} />
        </Disclosure>
      )}
    </>
  );
}
