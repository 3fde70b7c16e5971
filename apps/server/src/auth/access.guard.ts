import {
  ForbiddenException,
  Injectable,
  UnauthorizedException,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { PERMISSION, refusal, type Permission, type Principal } from '../platform/http/access';
import { Authenticator, NOT_SIGNED_IN } from './authenticator';
import { DownloadTickets } from './download-tickets';
import { headerToken, queryParameter } from './presented-token';

@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly authenticator: Authenticator,
    private readonly tickets: DownloadTickets,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const permission = this.reflector.get<Permission | 'public' | undefined>(PERMISSION, context.getHandler());
    if (permission === 'public') return true;
    if (!permission) throw new ForbiddenException('This route declares no permission, so nobody may use it.');

    const request = context.switchToHttp().getRequest<FastifyRequest & { principal: Principal }>();
    const activity = permission.activity ?? (['GET', 'HEAD'].includes(request.method) ? 'read' : 'write');
    const principal = await this.identify(request, activity === 'ingest');
    if (!principal) throw new UnauthorizedException(NOT_SIGNED_IN);
    const reason = refusal(principal, permission.role, activity);
    if (reason) throw new ForbiddenException(reason);
    request.principal = principal;
    return true;
  }

  private async identify({ raw, method, url }: FastifyRequest, ingesting: boolean): Promise<Principal | null> {
    // InfluxDB's 1.x clients send their password as `p`.
    const token = headerToken(raw) ?? (ingesting ? queryParameter(raw, 'p') : undefined);
    if (token || method !== 'GET') return this.authenticator.identify(token);
    const credential = await this.tickets.redeem(queryParameter(raw, 'ticket') ?? '', url);
    return credential && this.authenticator.holderOf(credential);
  }
}
