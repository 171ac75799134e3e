import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { useTRPC } from '@/components/shell/trpc';
import { useRequest } from '@/components/shell/use-request';
import { Button } from '@/components/ui/button';
import { Card, Section } from '@/components/ui/card';
import { Choice, Form, Select } from '@/components/ui/field';
import { Loaded } from '@/components/ui/loaded';
import { ErrorNote, Notice } from '@/components/ui/notice';
import type { Outputs } from '@/server/api/root';

const TIMINGS = [
  ['at-once', 'At once', 'A mail for each notice, as it comes.'],
  [
    'daily',
    'A daily digest',
    'One mail a day with what you have not read. None if there is nothing.',
  ],
  ['never', 'Never', 'Notices stay in your inbox here.'],
] as const;

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);

export function MailPreference({ email }: { email: string | null }) {
  const query = useQuery(useTRPC().inbox.mailPreference.queryOptions());
  return (
    <div id="mail">
      <Section title="Mail" lead="When the notices in your inbox are also sent to you.">
        <Loaded query={query} rows={1}>
          {(saved) =>
            !saved.isMailOn ? (
              <Notice tone="neutral">
                This installation sends no mail, so notices are only in your inbox. Whoever runs it
                can turn mail on by setting SMTP_URL.
              </Notice>
            ) : email === null ? (
              <Notice tone="neutral">Add an email address to your profile to get mail.</Notice>
            ) : (
              <PreferenceForm saved={saved} />
            )
          }
        </Loaded>
      </Section>
    </div>
  );
}

function PreferenceForm({ saved }: { saved: Outputs['inbox']['mailPreference'] }) {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const [timing, setTiming] = useState(saved.timing);
  const [hour, setHour] = useState(saved.hour);
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const save = useRequest(
    trpc.inbox.setMailPreference.mutationOptions({
      async onSuccess() {
        await queryClient.invalidateQueries(trpc.inbox.mailPreference.queryFilter());
        toast('Your mail settings are saved.');
      },
    }),
  );
  const hasMoved = saved.timing === 'daily' && saved.timeZone !== timeZone;
  return (
    <Card>
      <Form onSubmit={() => save.mutate({ timing, hour, timeZone })}>
        {saved.failure && (
          <Notice tone="warn" title="A mail to you has not gone">
            {saved.failure}
          </Notice>
        )}
        <fieldset className="space-y-2">
          <legend className="sr-only">When to send mail</legend>
          {TIMINGS.map(([value, label, hint]) => (
            <Choice
              key={value}
              type="radio"
              name="timing"
              label={label}
              hint={hint}
              checked={timing === value}
              onChange={() => setTiming(value)}
            />
          ))}
        </fieldset>
        {timing === 'daily' && (
          <Select
            label="Time of the digest"
            className="max-w-72"
            hint={
              hasMoved
                ? `In the time zone ${saved.timeZone}. Saving changes that to ${timeZone}.`
                : `In your time zone, ${timeZone}.`
            }
            value={hour}
            onChange={(event) => setHour(Number(event.target.value))}
          >
            {HOURS.map((one) => (
              <option key={one} value={one}>
                {String(one).padStart(2, '0')}:00
              </option>
            ))}
          </Select>
        )}
        <ErrorNote error={save.error} />
        <Button type="submit" busy={save.isPending}>
          Save mail settings
        </Button>
      </Form>
    </Card>
  );
}
