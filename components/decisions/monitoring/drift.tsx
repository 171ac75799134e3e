import { useQuery } from '@tanstack/react-query';
import { useTRPC } from '@/components/shell/trpc';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Section } from '@/components/ui/card';
import { capitalised, count, percent } from '@/components/ui/format';
import { Loaded } from '@/components/ui/loaded';
import { Table } from '@/components/ui/table';

export function Drift({ concept }: { concept: string }) {
  const { scope } = useWorkspace();
  const query = useQuery(useTRPC().monitoring.drift.queryOptions({ ...scope, concept }));
  const lead =
    query.data &&
    `The latest ${count(query.data.decisions, 'decision')}, against the cases that were imported.`;
  return (
    <Section title="Drifted columns" lead={lead}>
      <Loaded query={query} rows={1}>
        {({ columns }) => {
          const drifted = columns.filter(({ hasDrifted }) => hasDrifted);
          if (columns.length === 0)
            return <p className="text-muted">No column has enough values to compare yet.</p>;
          if (drifted.length === 0)
            return (
              <p className="text-muted">
                {count(columns.length, 'column')} compared, and none has clearly drifted.
              </p>
            );
          return (
            <div className="grid items-start gap-4 lg:grid-cols-2">
              {drifted.map(({ column, isConsulted, bands }) => (
                <Table key={column} label={`Drift of ${column}`}>
                  <thead>
                    <tr>
                      <th scope="col">
                        {capitalised(column)}{' '}
                        {isConsulted && <Badge tone="warn">Used by the rules</Badge>}
                      </th>
                      <th scope="col">Imported</th>
                      <th scope="col">Lately</th>
                    </tr>
                  </thead>
                  <tbody>
                    {bands.map(({ name, known, lately }) => (
                      <tr key={name}>
                        <th scope="row">{name}</th>
                        <td>{percent(known)}</td>
                        <td
                          className={Math.abs(known - lately) >= 0.1 ? 'font-semibold' : undefined}
                        >
                          {percent(lately)}
                        </td>
                      </tr>
                    ))}
                  </tbody>
                </Table>
              ))}
            </div>
          );
        }}
      </Loaded>
    </Section>
  );
}
