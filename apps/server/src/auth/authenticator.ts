import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { Credential, Principal } from '../platform/http/access';
import type { Cached } from '../platform/notices/cached';
import { Notices } from '../platform/notices/notices';
import { TOKEN_PREFIX, TokensService } from '../tokens/tokens.service';
import { UsersService } from '../users/users.service';
import { JwtStrategy } from './jwt.strategy';
import { SessionEntity } from './session.entity';

export const NOT_SIGNED_IN = 'A valid token is needed. This one is missing, expired or revoked.';

/** Turns a login's JWT or an API token into the user behind it. */
@Injectable()
export class Authenticator {
  private readonly known: Cached<Map<string, Principal>>;

  constructor(
    @InjectRepository(SessionEntity) private readonly sessions: Repository<SessionEntity>,
    private readonly users: UsersService,
    private readonly tokens: TokensService,
    private readonly jwt: JwtStrategy,
    notices: Notices,
  ) {
    this.known = notices.cached(['credentials'], () => Promise.resolve(new Map<string, Principal>()));
  }

  async identify(token: string | undefined): Promise<Principal | null> {
    if (!token) return null;
    // Taken first: a revocation during the lookup replaces the map, so the stale result is not kept.
    const known = await this.known.get();
    const principal = known.get(token) ?? (await this.lookUp(token));
    if (!principal || (principal.expiresAt && principal.expiresAt <= new Date())) return null;
    known.set(token, principal);
    return principal;
  }

  async holderOf(credential: Credential): Promise<Principal | null> {
    const { kind, id } = credential;
    const grant = kind === 'token' ? await this.tokens.use(id) : await this.sessions.findOneBy({ id });
    const user = grant && (await this.users.findById(grant.user_id));
    if (!grant || !user) return null;
    if (grant instanceof SessionEntity && grant.password_version !== user.password_version) return null;
    const scope = grant instanceof SessionEntity ? 'full' : grant.scope;
    return { id: user.id, username: user.username, role: user.role, scope, credential, expiresAt: grant.expires_at };
  }

  private async lookUp(token: string): Promise<Principal | null> {
    const kind = token.startsWith(TOKEN_PREFIX) ? 'token' : 'session';
    const id = await (kind === 'token' ? this.tokens.idOf(token) : this.jwt.sessionIdOf(token));
    return id ? this.holderOf({ kind, id }) : null;
  }
}
