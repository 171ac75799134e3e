/** What both dossiers have around their own content: the heading, the print button and how to verify. */
import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWorkspace } from '@/components/shell/workspace';
import { Button } from '@/components/ui/button';
import { Section } from '@/components/ui/card';
import { Code } from '@/components/ui/code';
import { number } from '@/components/ui/format';
import { Page } from '@/components/ui/page';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';
import { nameAuditFile, nameCheckpointFile } from '@/server/workspace/verification/file-names';
import { VerifyElsewhere } from '../verification/checkpoint';

type Edition = Pick<Outputs['audit']['releaseDossier'], 'workspaceName' | 'asOf' | 'checkpoint'>;

/** A dossier must not change under its reader, or its checkpoint would not be the one that was printed. */
export const FIXED = { meta: { live: false }, staleTime: 'static', gcTime: 0 } as const;

/** Paper has no shadows and cannot scroll, and a heading must not end a page. */
const ON_PAPER =
  'print:text-xs print:[&_*]:shadow-none print:[&_[role=group]]:overflow-visible print:[&_a]:text-inherit print:[&_a]:no-underline print:[&_section>:first-child]:break-after-avoid print:[&_section>:first-child]:break-inside-avoid';

function Verification({ checkpoint }: Pick<Edition, 'checkpoint'>) {
  const { position } = checkpoint;
  return (
    <Section title="How to verify this" className="break-inside-avoid">
      <p>
        Precedent keeps everything that happens in a log of numbered events, and each event holds a
        fingerprint (a SHA-256 hash) of the one before. All of this dossier but people’s names comes
        from events 1 to {number(position)}. This checkpoint is the fingerprint of those events:
      </p>
      {/* A line that wraps on paper would be copied with a break inside its hash. */}
      <Code>{JSON.stringify(checkpoint, null, 1)}</Code>
      <ol className="list-decimal space-y-2 pl-5">
        <li>
          Save that text as <code>{nameCheckpointFile(position)}</code>, where the organisation
          cannot change it.
        </li>
        <li>
          Get the workspace’s audit file from an owner, a reviewer or an auditor of the workspace,
          now or at any later time, and save it as <code>{nameAuditFile(position)}</code>.
        </li>
        <li className="space-y-2">
          <p>
            Install Precedent on a machine of your own and run this. It needs no server and no
            database.
          </p>
          <VerifyElsewhere checkpoint={checkpoint} />
        </li>
      </ol>
      <p>
        If it says “Verified”, no event up to the checkpoint has been changed, added or removed
        since this dossier was drawn up, and each release had its approvals. It lists any erasure of
        personal data, which is the one way in which content may go. It also learns the rules again
        from the log, and says whether it gets the same ones.
      </p>
      <p>
        It cannot show that the log was not rewritten before that. For this you need an older
        checkpoint that was kept elsewhere. Nor does it check the text of this page: to see the same
        dossier on a server of your own, load the audit file with <code>precedent import</code> and
        add <code>?at={position}</code> to this page’s address.
      </p>
    </Section>
  );
}

interface FrameProps {
  title: string;
  back: { href: string; label: string };
  edition: Edition | undefined;
  children: ReactNode;
}

export function DossierFrame({ title, back, edition, children }: FrameProps) {
  const { path } = useWorkspace();
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return (
    <div className={ON_PAPER}>
      <Page
        back={{ ...back, href: path(back.href) }}
        title={title}
        lead={
          edition && (
            <>
              The workspace “{edition.workspaceName}”, as of event{' '}
              {number(edition.checkpoint.position)} on <Time value={edition.asOf} />. Times are in
              the zone {zone}.
            </>
          )
        }
        actions={
          edition && (
            <Button tone="primary" icon={Printer} onClick={() => print()}>
              Print
            </Button>
          )
        }
      >
        {children}
        {edition && <Verification checkpoint={edition.checkpoint} />}
      </Page>
    </div>
  );
}
