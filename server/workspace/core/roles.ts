import { PrecedentError } from '@/server/errors';

export const ROLES = ['owner', 'reviewer', 'annotator', 'auditor'] as const;
export type Role = (typeof ROLES)[number];

const PERMISSIONS = {
  read: { roles: ROLES, to: 'read this workspace' },
  audit: { roles: ['owner', 'reviewer', 'auditor'], to: "see everyone's answers" },
  contribute: { roles: ['owner', 'reviewer', 'annotator'], to: 'ask, answer or propose' },
  curate: { roles: ['owner', 'reviewer'], to: 'change knowledge or concepts' },
  review: { roles: ['owner', 'reviewer'], to: 'review, adjudicate or promote' },
  manage: { roles: ['owner'], to: 'manage members or settings' },
} as const satisfies Record<string, { roles: readonly Role[]; to: string }>;

export type Permission = keyof typeof PERMISSIONS;

/** The member on whose behalf something is read. */
export interface Viewer {
  readonly id: string;
  readonly role: Role;
}

export function may(role: Role, permission: Permission): boolean {
  return (PERMISSIONS[permission].roles as readonly Role[]).includes(role);
}

/** Whether a role allows everything that another does. An auditor and an annotator each allow something more. */
export function coversRole(role: Role, other: Role): boolean {
  const permissions = Object.keys(PERMISSIONS) as Permission[];
  return permissions.every((permission) => may(role, permission) || !may(other, permission));
}

export function changesWorkspace(permission: Permission): boolean {
  return permission !== 'read' && permission !== 'audit';
}

/**
 * Throws unless the role has the permission. A non-member is told that the workspace does not
 * exist.
 */
export function requirePermission(role: Role | undefined, permission: Permission): Role {
  if (!role) throw noSuchWorkspace();
  if (may(role, permission)) return role;
  const article = role === 'reviewer' ? 'A' : 'An';
  throw new PrecedentError(
    'forbidden',
    `${article} ${role} may not ${PERMISSIONS[permission].to}. Ask an owner for another role.`,
  );
}

export function noSuchWorkspace(): PrecedentError {
  return new PrecedentError('not-found', 'There is no such workspace, or you are not a member.');
}
