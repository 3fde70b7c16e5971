import { applyDecorators, createParamDecorator, SetMetadata, type ExecutionContext } from '@nestjs/common';
import { ApiBearerAuth, ApiExtension } from '@nestjs/swagger';
import { hasRole, type Role, type TokenScope } from '@labwatch/contracts';

export interface Credential {
  kind: 'session' | 'token';
  id: string;
}

/** Who is acting, and with which credential. `id` is the user's. */
export interface Principal {
  id: string;
  username: string;
  role: Role;
  scope: TokenScope;
  credential: Credential;
  expiresAt: Date | null;
}

/** What a route does, as a token's scope sees it. */
export type Activity = 'read' | 'write' | 'ingest';

export interface Permission {
  role: Role;
  /** By default GET reads, and all else writes. */
  activity?: Activity;
}

export const PERMISSION = Symbol('permission');

/** A route with neither this nor `Public` is refused to everyone. */
export const Allow = (role: Role, activity?: Activity): MethodDecorator =>
  applyDecorators(SetMetadata(PERMISSION, { role, activity }), ApiBearerAuth(), ApiExtension('x-role', role));

export const Public = (): MethodDecorator => SetMetadata(PERMISSION, 'public');

export const Actor = createParamDecorator(
  (_: unknown, context: ExecutionContext) => context.switchToHttp().getRequest<{ principal: Principal }>().principal,
);

/** Says why the principal may not do this, or gives null when it may. */
export function refusal(principal: Principal, role: Role, activity: Activity): string | null {
  if (!hasRole(principal.role, role)) return `This needs the ${role} role, and yours is ${principal.role}.`;
  if (principal.scope === 'full' || principal.scope === activity) return null;
  return `This token's scope is "${principal.scope}", which does not allow that.`;
}
