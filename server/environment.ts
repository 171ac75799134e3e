import { resolve } from 'node:path';
import { z } from 'zod';
import { parseAllowedHost } from './allowed-hosts';
import { PrecedentError } from './errors';

const flag = z.stringbool({ error: 'must be true or false' }).default(false);
const webAddress = z.url({ protocol: /^https?$/, error: 'must start with http:// or https://' });

function wholeNumber(min: number, max: number) {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
}

const hostList = z
  .string()
  .default('')
  .transform((text) =>
    text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parseAllowedHost),
  )
  .refine(
    (hosts) => !hosts.includes(undefined),
    'must list names, addresses or ranges, as in hooks.internal,10.0.0.5:8080,10.1.0.0/16',
  )
  .transform((hosts) => hosts.filter((host) => host !== undefined));

const schema = z
  .object({
    PORT: wholeNumber(0, 65_535).default(3000),
    HOST: z.string().default('127.0.0.1'),
    DATABASE_URL: z
      .string()
      .regex(/^postgres(ql)?:\/\//, 'must look like postgresql://user:password@host:5432/database')
      .optional(),
    PRECEDENT_DATA: z
      .string()
      .default('.precedent')
      .transform((folder) => resolve(folder)),
    PRECEDENT_POSTGRES: z
      .string()
      .transform((folder) => resolve(folder))
      .optional(),
    PRECEDENT_URL: webAddress
      .refine((url) => !URL.canParse(url) || new URL(url).pathname === '/', 'must have no path')
      .transform((url) => new URL(url).origin)
      .optional(),
    PRECEDENT_BEHIND_PROXY: flag,
    PRECEDENT_LOG_LEVEL: z
      .enum(['debug', 'info', 'warn', 'error', 'silent'], {
        error: 'must be debug, info, warn, error or silent',
      })
      .optional(),
    PRECEDENT_METRICS_TOKEN: z
      .string()
      .regex(/^[!-~]{16,}$/, 'must be at least 16 ASCII characters, without spaces')
      .optional(),
    PRECEDENT_WEBHOOK_HOSTS: hostList,
    SMTP_URL: z
      .url({
        protocol: /^smtps?$/,
        hostname: /./,
        error: 'must look like smtp://user:password@host:587',
      })
      .optional(),
    MAIL_FROM: z
      .string()
      .regex(
        /^([^<>@\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@]+@[^\s<>@]+)$/,
        'must look like Precedent <precedent@example.org>',
      )
      .optional(),
    OIDC_ISSUER: webAddress.optional(),
    OIDC_CLIENT_ID: z.string().optional(),
    OIDC_CLIENT_SECRET: z.string().optional(),
    OIDC_NAME: z.string().default('single sign-on'),
    OIDC_ADMIT_ALL: flag,
  })
  .refine((all) => !all.OIDC_ISSUER || (all.OIDC_CLIENT_ID && all.OIDC_CLIENT_SECRET), {
    path: ['OIDC_ISSUER'],
    error: 'needs OIDC_CLIENT_ID and OIDC_CLIENT_SECRET as well',
  });

export type Environment = z.infer<typeof schema>;

/** Every setting. A variable that is set to nothing counts as unset. Values are never echoed. */
export function readEnvironment(
  variables: Record<string, string | undefined> = process.env,
): Environment {
  const given = Object.keys(schema.shape).map((name) => [
    name,
    variables[name]?.trim() || undefined,
  ]);
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`);
  throw new PrecedentError('bad-input', [...new Set(faults)].join('\n'));
}

export const isMailOn = (): boolean => readEnvironment().SMTP_URL !== undefined;

/** Refuses what needs mail if it is off. `instead` tells the user what else they can do. */
export function requireMail(instead: string): void {
  if (!isMailOn())
    throw new PrecedentError('conflict', `This installation sends no mail. ${instead}`);
}

/** Where people open Precedent. Links that it prints start with this. */
export function publicUrl({ PRECEDENT_URL, HOST, PORT }: Environment): string {
  if (PRECEDENT_URL) return PRECEDENT_URL;
  const host = HOST === '0.0.0.0' || HOST === '::' ? 'localhost' : HOST;
  return `http://${host.includes(':') ? `[${host}]` : host}:${PORT}`;
}

/** What to call the OpenID Connect provider on a button, if there is one. */
export function singleSignOnName(): string | undefined {
  const { OIDC_ISSUER, OIDC_NAME } = readEnvironment();
  return OIDC_ISSUER && OIDC_NAME;
}
