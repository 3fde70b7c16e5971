import { ForbiddenException, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import type { ApiToken, ListQuery, NewApiToken, Page, Status, TokenCreate } from '@labwatch/contracts';
import { containing, defined, findOr404, findPage, NEWEST_FIRST } from '../platform/database/records';
import type { Principal } from '../platform/http/access';
import { invalid } from '../platform/http/problems';
import { done } from '../platform/http/replies';
import { Notices } from '../platform/notices/notices';
import { digest, randomToken } from '../platform/secrets/random-tokens';
import { presentToken, TokenEntity } from './token.entity';

export const TOKEN_PREFIX = 'wm_';

@Injectable()
export class TokensService {
  constructor(
    @InjectRepository(TokenEntity) private readonly tokens: Repository<TokenEntity>,
    private readonly notices: Notices,
  ) {}

  list(actor: Principal, query: ListQuery): Promise<Page<ApiToken>> {
    const where = defined({ name: containing(query.q), user_id: actor.role === 'admin' ? undefined : actor.id });
    return findPage(this.tokens, query, { where, order: NEWEST_FIRST }, presentToken);
  }

  async create(actor: Principal, { name, scope, expires_at }: TokenCreate): Promise<NewApiToken> {
    const expiry = expires_at === undefined || expires_at === null ? null : new Date(expires_at / 1000);
    if (expiry && expiry <= new Date()) throw invalid({ path: 'expires_at', message: 'Must lie in the future' });
    const token = randomToken(TOKEN_PREFIX);
    const saved = await this.tokens.save(
      this.tokens.create({ name, scope, expires_at: expiry, user_id: actor.id, token_hash: digest(token) }),
    );
    return { ...presentToken(saved), token };
  }

  async delete(actor: Principal, id: string): Promise<Status> {
    const token = await findOr404(this.tokens, 'token', id);
    if (actor.role !== 'admin' && token.user_id !== actor.id) {
      throw new ForbiddenException("Only an admin can delete another user's token.");
    }
    await this.tokens.delete(id);
    await this.notices.changed('credentials');
    return done('Token deleted.');
  }

  async idOf(token: string): Promise<string | null> {
    return (await this.tokens.findOneBy({ token_hash: digest(token) }))?.id ?? null;
  }

  /** Finds a token, and notes that it was used. */
  async use(id: string): Promise<TokenEntity | null> {
    const token = await this.tokens.findOneBy({ id });
    if (!token || (token.expires_at && token.expires_at <= new Date())) return null;
    // Reads must work on a full disk, where this write does not.
    await this.tokens.update(id, { last_used_at: new Date() }).catch(() => undefined);
    return token;
  }
}
