import { CountLink } from '@/components/cases/counts';
import { Badge, type Tone } from '@/components/ui/badge';
import { Row, Rows, Section } from '@/components/ui/card';
import { count } from '@/components/ui/format';
import { RuleView } from '@/components/ui/sentence';
import { COLUMN, makeFilter } from '@/server/workspace/cases/address';
import type { LearnedResult } from './types';

/** The kinds of finding that are about the theory. `mark` goes beside the conditions concerned. */
const REPAIRS = new Map<string, { title: string; tone: Tone; mark?: string }>([
  ['condition-dropped', { title: 'Condition dropped', tone: 'bad', mark: 'dropped' }],
  ['condition-added', { title: 'Condition added', tone: 'good', mark: 'added' }],
  ['rule-added', { title: 'Rule added', tone: 'good' }],
  ['rule-unused', { title: 'Rule not used', tone: 'warn' }],
]);

export function Findings({ result: { findings, rules } }: { result: LearnedResult }) {
  const numbered = findings.map((finding, index) => ({ finding, index }));
  const groups = [
    {
      title: 'What it found about the basic rules',
      items: numbered.filter(({ finding }) => REPAIRS.has(finding.kind)),
    },
    {
      title: rules.length === 0 ? 'Why' : 'Worth knowing',
      items: numbered.filter(({ finding }) => !REPAIRS.has(finding.kind)),
    },
  ];
  return groups
    .filter(({ items }) => items.length > 0)
    .map(({ title, items }) => (
      <Section key={title} title={title}>
        <Rows>
          {items.map(({ finding: { kind, message, rule, conditions, cases }, index }) => {
            const repair = REPAIRS.get(kind);
            const mark = (at: number) =>
              conditions?.includes(at) && (
                <Badge tone={repair?.tone ?? 'accent'}>{repair?.mark ?? 'this one'}</Badge>
              );
            return (
              <Row key={index} className="space-y-2">
                {repair && <Badge tone={repair.tone}>{repair.title}</Badge>}
                {rule && <RuleView rule={rule} aside={mark} />}
                <p className={rule ? 'text-muted' : undefined}>
                  {message}{' '}
                  {cases > 0 && (
                    <CountLink
                      where={[makeFilter(COLUMN.finding, 'includes', index + 1)]}
                      className="inline-flex min-h-6 items-center font-medium text-accent"
                    >
                      See {count(cases, 'case')}
                    </CountLink>
                  )}
                </p>
              </Row>
            );
          })}
        </Rows>
      </Section>
    ));
}
