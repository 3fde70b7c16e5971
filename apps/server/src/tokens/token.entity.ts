import { Column, Entity } from 'typeorm';
import type { ApiToken, TokenScope } from '@labwatch/contracts';
import { StoredRecord } from '../platform/database/records';

@Entity('api_tokens')
export class TokenEntity extends StoredRecord {
  @Column('uuid')
  user_id!: string;

  @Column('text')
  name!: string;

  @Column('text')
  scope!: TokenScope;

  @Column('text')
  token_hash!: string;

  @Column('timestamptz', { nullable: true })
  expires_at!: Date | null;

  @Column('timestamptz', { nullable: true })
  last_used_at!: Date | null;
}

export const presentToken = (token: TokenEntity): ApiToken => ({
  public_id: token.id,
  name: token.name,
  scope: token.scope,
  expires_at: token.expires_at?.toISOString() ?? null,
  created_at: token.created_on.toISOString(),
  last_used_at: token.last_used_at?.toISOString() ?? null,
  user_public_id: token.user_id,
});
