import { BadRequestException, Injectable, UnauthorizedException } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { SignJWT } from 'jose';
import { LessThan, Repository } from 'typeorm';
import type { Login, LoginRequest, Status } from '@labwatch/contracts';
import { LogsService } from '../logs/logs.service';
import { Config } from '../platform/config/config';
import type { Principal } from '../platform/http/access';
import { done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { UsersService } from '../users/users.service';
import { NOT_SIGNED_IN } from './authenticator';
import { SESSION_AUDIENCE } from './jwt.strategy';
import { SessionEntity } from './session.entity';

@Injectable()
export class AuthService {
  constructor(
    @InjectRepository(SessionEntity) private readonly sessions: Repository<SessionEntity>,
    private readonly users: UsersService,
    private readonly logs: LogsService,
    private readonly notices: Notices,
    private readonly config: Config,
  ) {}

  async login({ email, password }: LoginRequest): Promise<Login> {
    const user = await this.users.findByLogin(email, password);
    if (!user) throw new UnauthorizedException('The e-mail address or the password is wrong.');
    await this.sessions.delete({ expires_at: LessThan(new Date()) });
    await this.logs.write(`${user.username} signed in.`, 'info', user.id);
    return this.openSession(user, user.password_version);
  }

  async logout(actor: Principal): Promise<Status> {
    await this.closeSession(actor);
    return done('Signed out.');
  }

  async refresh(actor: Principal): Promise<Login> {
    const { password_version } = await this.closeSession(actor);
    return this.openSession(actor, password_version);
  }

  private async openSession(user: { id: string; username: string }, password_version: number): Promise<Login> {
    const lifetimeSeconds = this.config.settings.ACCESS_TOKEN_EXPIRE_MINUTES * 60;
    const expires_at = new Date(Math.ceil(Date.now() / 1000 + lifetimeSeconds) * 1000);
    const session = await this.sessions.save({ user_id: user.id, password_version, expires_at });
    const access_token = await new SignJWT()
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setAudience(SESSION_AUDIENCE)
      .setSubject(user.id)
      .setJti(session.id)
      .setIssuedAt()
      .setExpirationTime(expires_at)
      .sign(Buffer.from(this.config.secretKey));
    return { ...done('Signed in.'), access_token, public_id: user.id, username: user.username };
  }

  /** Of two requests that race for one session, only one gets it. */
  private async closeSession({ credential: { kind, id } }: Principal): Promise<SessionEntity> {
    if (kind !== 'session') {
      throw new BadRequestException('An API token is not a login. Revoke it with DELETE /api/v1/tokens/{id}.');
    }
    const session = await this.sessions.findOneBy({ id });
    const { affected } = await this.sessions.delete(id);
    await this.notices.changed('credentials');
    if (!session || !affected) throw new UnauthorizedException(NOT_SIGNED_IN);
    return session;
  }
}
