/**
 * Writes a mail just before it is sent. It therefore respects what has changed while it waited, and
 * the secret of a link is never stored.
 */
import { describeInvitation, isLinkValid } from '@/server/auth/invitations';
import { issueMailedSecret } from '@/server/auth/links';
import { offerPasswordReset } from '@/server/auth/forgotten-password';
import { showNotices } from '@/server/inbox/read';
import { LIMITS } from '@/server/limits';
import type { Database } from '@/server/store/database';
import type { Mail, MailKind } from '@/server/store/generated/client';
import { formatCount } from '@/server/counts';
import type { NoticeKind } from '@/server/workspace/notices/notice';
import type { Letter } from './letter';

/** Resolves to nothing if there is no longer anything to say, or anyone to say it to. */
type Compose = (
  database: Database,
  mail: Mail,
  siteUrl: string,
) => Promise<(Letter & { readonly to: string }) | undefined>;

const ACTIONS: Record<NoticeKind, string> = {
  'review-requested': 'Review the proposal',
  'changes-requested': 'Open the proposal',
  'review-given': 'Open the proposal',
  mention: 'Read it',
  dispute: 'Decide the cases',
  'cases-assigned': 'Answer the cases',
  'rule-flagged': 'Look at the rule',
  'release-made': 'See the release',
};

const composeNotices: Compose = async (database, { id, kind, userId }, siteUrl) => {
  const { prisma } = database;
  const user = await prisma.user.findUnique({ where: { id: userId! } });
  if (!user?.email) return undefined;
  const isDigest = kind === 'digest';
  const where = { mailId: id, ...(isDigest && { readAt: null }) };
  const rows = await prisma.notice.findMany({
    where,
    orderBy: [{ workspaceId: 'asc' }, { position: 'asc' }],
    take: LIMITS.noticesPerMail,
  });
  const notices = await showNotices(database, user.id, rows);
  const [first] = notices;
  if (!first) return undefined;

  const more = (await prisma.notice.count({ where })) - rows.length;
  const total = notices.length + more;
  const others = total > 1 ? `, and ${total - 1} more` : '';
  const rest = {
    heading: `${formatCount(more, 'more notice')} in your inbox`,
    paragraphs: [],
    action: { label: 'Open your inbox', url: `${siteUrl}/inbox` },
  };
  return {
    to: user.email,
    subject: isDigest
      ? `Your daily digest from Precedent: ${formatCount(total, 'notice')}`
      : `[${first.workspaceName}] ${first.title}${others}`,
    sections: [
      ...notices.map((notice) => ({
        label: notice.workspaceName,
        heading: notice.title,
        paragraphs: notice.details,
        action: { label: ACTIONS[notice.kind], url: siteUrl + notice.path },
      })),
      ...(more > 0 ? [rest] : []),
    ],
    footer: isDigest
      ? 'You get this mail because you chose a daily digest of your unread notices.'
      : 'You get this mail because you are a member of this workspace.',
    settingsUrl: `${siteUrl}/account`,
  };
};

const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

const composeInvitation: Compose = async (database, { linkId }, siteUrl) => {
  const link = await database.prisma.link.findUnique({
    where: { id: linkId!, expiresAt: { gt: new Date() } },
  });
  if (!link?.email || !(await isLinkValid(database, link))) return undefined;
  const { workspace, role, inviter } = await describeInvitation(database, link);
  const heading = `${inviter ?? 'Someone'} has invited you to “${workspace}”`;
  return {
    to: link.email,
    subject: `${heading} on Precedent`,
    sections: [
      {
        heading,
        paragraphs: [
          'Precedent turns a team’s judgements on cases into rules that people can read, review and audit.',
          `You are invited as ${role}. The link works once, until ${DAY.format(link.expiresAt)}.`,
        ],
        action: {
          label: 'Accept the invitation',
          url: siteUrl + (await issueMailedSecret(database, link)),
        },
      },
    ],
    footer: 'If you did not expect this invitation, you can ignore it.',
  };
};

const composeReset: Compose = async (database, { address }, siteUrl) => {
  const offer = await offerPasswordReset(database, address!);
  if (!offer) return undefined;
  const asked = `Someone asked for a new password for ${address}.`;
  const section =
    offer.kind === 'link'
      ? {
          heading: 'Choose a new password',
          paragraphs: [`${asked} The link works once, for ${LIMITS.linkHours.reset} hours.`],
          action: { label: 'Choose a new password', url: siteUrl + offer.path },
        }
      : {
          heading: 'Your account has no password',
          paragraphs: [`${asked} That account signs in through single sign-on instead.`],
          action: { label: 'Sign in', url: `${siteUrl}/sign-in` },
        };
  return {
    to: address!,
    subject: `${section.heading} for Precedent`,
    sections: [section],
    footer: 'If that was not you, ignore this mail. Nothing has changed in your account.',
  };
};

const COMPOSERS: Record<MailKind, Compose> = {
  notices: composeNotices,
  digest: composeNotices,
  invitation: composeInvitation,
  reset: composeReset,
};

export const composeMail: Compose = (database, mail, siteUrl) =>
  COMPOSERS[mail.kind](database, mail, siteUrl);
